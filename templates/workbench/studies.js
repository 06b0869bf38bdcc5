// Comparing the draft with an earlier revision, and seeking the limit of an input.

import { postDraft, toBase64 } from "./api.js";
import { $, applyStyles, button, chooseFile, fill, h, say, showError, words } from "./dom.js";
import { changed, formOf, open, sections, state } from "./state.js";

/** For each draft, the earlier book or case that was last compared with it. */
export const earlier = new Map();

/** Only the latest question is answered, and only while the dialog is as it was. */
function asker(dialog, place) {
  let asked;
  const forget = () => (asked?.abort(), fill(place));
  dialog.addEventListener("close", forget);
  dialog.addEventListener("input", forget);
  return async (question) => {
    forget();
    const { signal } = (asked = new AbortController());
    const stop = button(words.stop, forget, { class: "link" });
    fill(place, h("p", { class: "hint" }, words.state.pending, " ", stop));
    try {
      const shown = await question(signal);
      if (!signal.aborted) fill(place, shown);
    } catch (error) {
      if (!signal.aborted) showError(error, place);
    }
  };
}

const askChanges = asker($("compare"), $("compared"));
const compare = (read) =>
  askChanges(async () => {
    const { draft } = state;
    const chosen = await read();
    const { html } = await (await postDraft("compare", draft, {}, { earlier: chosen })).json();
    earlier.set(draft.id, chosen);
    const list = applyStyles(h("div", { class: "book sheet-in-dialog", html }));
    list.querySelector("h1, h2")?.remove();
    return [h("h3", {}, chosen.name), list];
  });

export const compareWith = (file) =>
  compare(async () => {
    if (file.size > document.body.dataset.mostBytes) throw new Error(words.too_large);
    return { name: file.name, data: toBase64(new Uint8Array(await file.arrayBuffer())) };
  });

$("choose-earlier").addEventListener("click", () => chooseFile(".pdf,.json,.zip,.toml", compareWith));
$("open-compare").addEventListener("click", () => {
  $("compare").showModal();
  if (earlier.has(state.draft.id)) compare(() => earlier.get(state.draft.id));
});

/** The numbers that a search can vary: inputs, and the columns of tables. */
function variables() {
  const found = new Map();
  const numeric = (field) => field.kind === "number" && field.group !== "computed";
  for (const field of sections().flatMap((section) => formOf(section)?.fields ?? [])) {
    if (numeric(field)) found.set(field.name, field);
    for (const column of field.group === "computed" ? [] : (field.columns ?? []).filter(numeric))
      found.set(`${field.name}.${column.name}`, { ...column, table: field.label });
  }
  return found;
}

function describe() {
  const field = variables().get($("seek-name").value);
  $("seek-row").parentElement.hidden = !field?.table;
  for (const each of $("seek").querySelectorAll(".unit-name"))
    each.textContent = field?.units[0]?.[1] ?? "";
}

$("open-seek").addEventListener("click", () => {
  const refill = (chooser, pairs) => {
    const kept = chooser.value;
    const option = ([value, label]) => h("option", { value, selected: value === kept }, label);
    fill(chooser, pairs.map(option));
  };
  const named = ([name, { table, label }]) => [name, `${table ? `${table}: ` : ""}${label} (${name})`];
  refill($("seek-name"), [...variables()].map(named));
  refill($("seek-check"), [["", words.all_checks], ...Object.entries(state.outcome?.checks ?? {})]);
  describe();
  $("seek").showModal();
});
$("seek-name").addEventListener("change", describe);

function limitCard(limit, draft) {
  const adopt = () => {
    $("seek").close();
    draft.case = limit.case;
    open(draft, state.shown);
    changed();
  };
  return h(
    "div",
    { class: "limit" },
    h("h3", {}, say(`limit_${limit.side}`, limit)),
    h("p", {}, say("limit_beyond", limit)),
    h("p", { class: "outcome", "data-state": limit.outcome }, say("limit_verdict", limit)),
    limit.warnings.length > 0 &&
      h("ul", { class: "hint" }, limit.warnings.map((text) => h("li", {}, text))),
    button(words.adopt, adopt),
  );
}

const askLimit = asker($("seek"), $("sought"));
$("seek-form").addEventListener("submit", (event) => {
  event.preventDefault();
  const { draft } = state;
  const field = variables().get($("seek-name").value);
  const row = field?.table && $("seek-row").value.trim();
  // A bare number is in the unit that stands beside its box.
  const typed = (id) => {
    const text = $(id).value.trim();
    return /^[-+−\d.,\s]+$/.test(text) ? `${text} ${field?.units[0]?.[1] ?? ""}`.trim() : text;
  };
  const question = {
    name: $("seek-name").value + (row ? `[${row}]` : ""),
    low: typed("seek-low"),
    high: typed("seek-high"),
    step: typed("seek-step"),
    check: $("seek-check").value,
  };
  askLimit(async (signal) => {
    const answer = await postDraft("seek", draft, {}, { question }, signal);
    const { limits, remarks } = await answer.json();
    return [
      limits.map((limit) => limitCard(limit, draft)),
      remarks.map(({ message, lang }) => h("p", { lang }, message)),
    ];
  });
});
