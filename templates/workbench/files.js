// The draft's files, and how a case names a table among them.

import { fromBase64, postBytes } from "./api.js";
import { words } from "./dom.js";
import { state } from "./state.js";

const contents = new Map();

export const normal = (name) =>
  new URL(
    encodeURI(name.replaceAll("\\", "/")).replace(/[#?]/g, encodeURIComponent),
    "file:///case/",
  ).pathname;

/** The key in `draft.files` of a file as the case spells it. */
export function keyOf(name) {
  return Object.keys(state.draft.files).find((key) => normal(key) === normal(name));
}

/** A table's `{ file, sheet, range, … }`, however it is written in the case. */
export function sourceOf(value) {
  const source = typeof value === "object" ? { ...value } : { file: value };
  const [, file, within] = String(source.file).match(/^(.*\.(?:xls[xm]?|ods))[#!:](.*)$/i) ?? [];
  if (!file) return source;
  const [, sheet, range] =
    within.match(/^'?(.*?)'?!(.*)$/) ??
    (/^[$A-Z\d]+:[$A-Z\d]+$/i.test(within) ? [0, "", within] : [0, within, ""]);
  return { ...(sheet && { sheet }), ...(range && { range }), ...source, file };
}

export function valueOf(source) {
  const stated = Object.entries(source).filter(([, value]) => value !== "");
  return stated.length === 1 ? source.file : Object.fromEntries(stated);
}

/**
 * Add a file under a name that nothing else in the case uses, and return that name within `folder`.
 * The server writes only the files that are named.
 */
export function addFile(name, data, replacing, folder = "") {
  const { draft } = state;
  const text = JSON.stringify([draft.case, state.ship?.content]).toLowerCase();
  const uses = (key) => text.split(key.split("/").at(-1).toLowerCase()).length - 1;
  if (replacing && uses(replacing) === 1) delete draft.files[replacing];
  const taken = (each) =>
    [draft.name, ...Object.keys(draft.files)].some(
      (key) => key.toLowerCase() === (folder + each).toLowerCase(),
    );
  let free = name;
  for (let number = 2; taken(free); number += 1) free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  draft.files[folder + free] = data;
  return free;
}

export async function upload(file) {
  const held = Object.values(state.draft.files).reduce(
    (sum, data) => sum + (data.length * 3) / 4,
    0,
  );
  if (held + file.size > document.body.dataset.mostBytes) throw new Error(words.too_large);
  return postBytes("file", file, { name: file.name });
}

/** `{ text }` or `{ sheets }`. The server tells code pages apart, as the calculation will. */
export async function contentOf(data, encoding = "") {
  if (!contents.has(encoding + data)) {
    contents.set(
      encoding + data,
      await postBytes("table", new Blob([fromBase64(data)]), { encoding }),
    );
  }
  return contents.get(encoding + data);
}
