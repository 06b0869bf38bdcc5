// Requests to the server.

import { language, words } from "./dom.js";

async function request(path, query, options) {
  let response;
  try {
    const address = `/api/${path}?${new URLSearchParams({ lang: language, ...query })}`;
    response = await fetch(address, options);
  } catch {
    throw new Error(words.no_server);
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(refusal.error), { lang: refusal.lang });
}

export async function get(path) {
  return (await request(path)).json();
}

export async function postBytes(path, body, query) {
  // A server that refuses a large body closes the connection, and its reason is lost.
  if (body.size > 2 * document.body.dataset.mostBytes) throw new Error(words.too_large);
  return (await request(path, query, { method: "POST", body })).json();
}

function post(path, content, query, signal) {
  const headers = { "Content-Type": "application/json" };
  return request(path, query, { method: "POST", body: JSON.stringify(content), headers, signal });
}

export async function postJson(path, content) {
  return (await post(path, content)).json();
}

export function postDraft(path, draft, query, more, signal) {
  const { files, name, contents } = draft;
  return post(path, { case: draft.case, files, name, contents, ...more }, query, signal);
}

/** Of text, or of bytes. */
export function toBase64(content) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(data) {
  return Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
}
