// The open draft, and what the server last said of it.
//
// Events: "layout" when the form must be drawn again; "outcome" when `state.outcome` changes.

import { postDraft } from "./api.js";
import { localText, showError, words } from "./dom.js";
import * as store from "./store.js";

const PAUSE_MS = 250;
const otherTabs = new BroadcastChannel("keelbook");

export const [TITLE_PAGE, FILES] = [-1, -2];
export const events = new EventTarget();
export const state = {
  draft: null,
  /** The section whose form is shown, or `TITLE_PAGE` or `FILES`. */
  shown: 0,
  forms: {},
  ownMethods: [],
  /** Null from the moment of any change until the answer to that very change has come. */
  outcome: null,
  /** The pages for that outcome. They come after it. */
  book: null,
  /** The ship file: `{ file, content, folder }`. */
  ship: null,
};

let revision = 0;
let timer = 0;
let asking = false;
let drawing = false;
let formsAsked = 0;
let formsTimer = 0;
let unsaved = 0;

const emit = (name) => events.dispatchEvent(new Event(name));
export const sections = () => state.draft.case.section;
export const formOf = (section) => state.forms[section.method];
export const redraw = () => emit("layout");

export function bookTitle(draft) {
  return localText(draft.case.book?.title) || words.untitled;
}

export function sectionTitle(section) {
  return localText(section.title) || formOf(section)?.title || section.method || words.untitled;
}

export async function open(draft, shown = 0) {
  draft.case.section ??= [];
  Object.assign(state, { draft, forms: {}, ship: null });
  state.shown = Math.min(shown, draft.case.section.length - 1);
  outdate();
  await loadForms();
}

export function show(index) {
  state.shown = index;
  redraw();
}

export async function loadForms(thenRedraw = true) {
  const { draft } = state;
  const asked = ++formsAsked;
  clearTimeout(formsTimer);
  try {
    const { forms, own, ship } = await (await postDraft("forms", draft)).json();
    if (draft !== state.draft) return;
    if (ship) ship.content = draft.contents?.[ship.file] ?? ship.content;
    if (asked === formsAsked) Object.assign(state, { forms, ownMethods: own, ship });
  } catch (error) {
    showError(error);
  }
  if (thenRedraw) redraw();
}

/** While a file is typed in, its form is not drawn again: that would take the cursor away. */
export function formsOutdated() {
  formsAsked += 1;
  state.ship = null;
  clearTimeout(formsTimer);
  formsTimer = setTimeout(async () => {
    await loadForms(false);
    if (state.shown !== FILES) redraw();
  }, PAUSE_MS);
}

/** A new case names the latest edition of its rules. One that has an edition already keeps to it. */
export async function withEdition(section, given = []) {
  const alone = { case: { section: [{ method: section.method ?? "" }] } };
  const { forms } = await (await postDraft("forms", alone)).json();
  for (const { name, latest } of forms[section.method]?.fields ?? [])
    if (latest && !given.includes(name)) section.inputs = { [name]: latest, ...section.inputs };
  return section;
}

export async function addSection(section) {
  state.shown = sections().push(section) - 1;
  changed();
  await loadForms();
  document.querySelector("#form h2").focus();
}

/** Every edit of the draft ends with this. */
export function changed() {
  state.draft.edited = Date.now();
  keep(state.draft);
  outdate();
}

export async function keep(draft) {
  const counted = ++unsaved;
  try {
    await store.save(draft);
    if (counted === unsaved) unsaved = 0;
    otherTabs.postMessage(draft.id);
  } catch {
    showError(new Error(words.not_kept));
  }
}

export function outdate() {
  revision += 1;
  state.outcome = state.book = null;
  emit("outcome");
  clearTimeout(timer);
  timer = setTimeout(calculate, PAUSE_MS);
}

/** One request at a time: a long calculation is followed by the latest draft, not by a queue. */
async function calculate() {
  if (asking) return;
  asking = true;
  const asked = revision;
  const outcome = await answerTo("verdict");
  asking = false;
  if (asked !== revision) return calculate();
  state.outcome = outcome;
  emit("outcome");
  fetchBook();
}

async function fetchBook() {
  const { outcome } = state;
  if (drawing || !outcome?.outcome || state.book) return;
  drawing = true;
  const book = await answerTo("calculate");
  drawing = false;
  if (outcome !== state.outcome) return fetchBook();
  if (book.html) state.book = book;
  else state.outcome = book;
  emit("outcome");
}

async function answerTo(path) {
  try {
    return await (await postDraft(path, state.draft)).json();
  } catch (error) {
    return { failed: true, faults: [{ message: error.message, lang: error.lang, fields: [] }] };
  }
}

// Two tabs with one draft would otherwise write over each other's changes.
otherTabs.onmessage = async ({ data: id }) => {
  const draft = id === state.draft?.id && (await store.load(id));
  if (draft && draft.id === state.draft.id) open(draft, state.shown);
};

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
