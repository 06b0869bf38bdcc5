// The start page, and which page is shown. The address holds the open draft, so a reload finds it.

import { get, postBytes, toBase64 } from "./api.js";
import { verify } from "./dialogs.js";
import { $, button, chooseFile, fill, h, language, notify, say, showError, words } from "./dom.js";
import { finder } from "./finder.js";
import { addRules } from "./files-form.js";
import { drawForm } from "./form.js";
import { drawOutcome, markForm, scrollToSection } from "./results.js";
import { offerScratchpad } from "./scratchpad.js";
import { addSection, bookTitle, events, FILES, keep, open, state, withEdition } from "./state.js";
import * as store from "./store.js";
import { compareWith } from "./studies.js";

const DAY_MS = 86_400_000;
const addressOf = (id, shown = 0) => `#${new URLSearchParams({ draft: id, section: shown })}`;
const reported =
  (action) =>
  (...given) =>
    action(...given).catch(showError);

/** What was started here, in case the browser refuses to store it. */
const started = new Map();

function start(draft, id) {
  started.set(id, { name: "case.toml", files: {}, ...draft, id, opened: Date.now() });
  return keep(started.get(id));
}

async function begin(draft) {
  const id = crypto.randomUUID();
  await start(draft, id);
  location.hash = addressOf(id);
}

const fromBook = reported(async ({ id }) => begin(await get(`ready-made/${id}`)));
const fromMethod = reported(async ({ id, titles }) => {
  const section = [await withEdition({ method: id })];
  await begin({ case: { format: 1, book: { title: { ...titles }, language }, section } });
});
const fromFile = reported(async (file) =>
  begin({ ...(await postBytes("open", file, { name: file.name })), edited: Date.now() }),
);

async function listDrafts() {
  const drafts = await store.all();
  // A book that was only looked at is not the user's work.
  for (const draft of drafts)
    if (!draft.edited && Date.now() - draft.opened > DAY_MS) store.remove(draft.id);
  const served = await get("case").catch(() => ({}));
  const item = (draft) => {
    const remove = reported(async () => {
      if (!confirm(say("delete_sure", { title: bookTitle(draft) }))) return;
      await store.remove(draft.id);
      started.delete(draft.id);
      if (state.draft?.id === draft.id) state.draft = { ...state.draft, id: "" };
      await listDrafts();
      $("open-case").focus();
    });
    const when = new Date(draft.edited).toLocaleString(language === "ru" ? "ru" : "en-GB", {
      dateStyle: "medium",
      timeStyle: "short",
    });
    const remover = button("×", remove, {
      class: "close",
      "aria-label": `${words.remove}: ${bookTitle(draft)}`,
    });
    return h(
      "li",
      {},
      h("a", { href: addressOf(draft.id) }, h("b", {}, bookTitle(draft)), h("small", {}, when)),
      remover,
    );
  };
  const edited = drafts.filter((draft) => draft.edited).sort((a, b) => b.edited - a.edited);
  const onDisk =
    served.id &&
    button(
      [h("b", {}, bookTitle(served)), h("small", {}, say("on_disk", { name: served.name }))],
      reported(() => begin(served)),
      { id: "on-disk" },
    );
  fill($("drafts"), onDisk && h("li", {}, onDisk), edited.map(item));
}

function showPage(working) {
  $("start").hidden = working;
  for (const element of [$("work"), ...document.querySelectorAll("[data-at-work]")])
    element.hidden = !working;
}

async function route() {
  const address = new URLSearchParams(location.hash.slice(1));
  let id = address.get("draft");
  fill($("alert"));
  if (!location.hash) {
    const served = await get("case").catch((error) => (showError(error), {}));
    id = served.id;
    const kept = id && (await store.load(id));
    if (id && !kept) await start(served, id);
    if (kept?.edited) notify(say("resumed", { name: served.name }));
  }
  const draft =
    id && ((id === state.draft?.id && state.draft) || (await store.load(id)) || started.get(id));
  showPage(Boolean(draft));
  if (draft) {
    fill($("sections"));
    fill($("form"), h("p", { class: "hint" }, words.loading));
    await open(draft, Math.max(FILES, Number.parseInt(address.get("section")) || 0));
    if (document.activeElement === document.body)
      $("form").querySelector("h2")?.focus({ preventScroll: true });
    return;
  }
  document.title = "Keelbook";
  $("library-words").focus();
  await Promise.all([
    finder($("library"), { onBook: fromBook, onMethod: fromMethod }),
    listDrafts(),
  ]);
}

events.addEventListener("outcome", drawOutcome);
events.addEventListener("layout", () => {
  if (!$("work").hidden) history.replaceState(null, "", addressOf(state.draft.id, state.shown));
  drawForm();
  markForm();
});
$("form").addEventListener("drawn", markForm);
document.addEventListener("section-chosen", scrollToSection);

const add = reported(async (section) => {
  $("add").close();
  const fields = Object.values(state.forms).flatMap((form) => form?.fields ?? []);
  await addSection(await withEdition(section, fields.map(({ name }) => name)));
});
document.addEventListener(
  "add-section",
  reported(async () => {
    $("add").showModal();
    $("methods-words").select();
    await finder($("methods"), { onMethod: ({ id }) => add({ method: id }), own: state.ownMethods });
  }),
);
$("add-text").addEventListener("click", () => add({ title: words.text_section }));

offerScratchpad(
  reported(async (rule, inputs) => {
    if ($("work").hidden) {
      const section = [{ method: "calculation", inputs }];
      const content = { format: 1, rules: ["calculation.toml"], book: { language }, section };
      return begin({ case: content, files: { "calculation.toml": toBase64(rule) }, edited: Date.now() });
    }
    const file = addRules("calculation.toml", toBase64(rule));
    await addSection({ method: file.replace(/\.toml$/, ""), inputs });
  }),
);

$("open-case").addEventListener("click", () => chooseFile(".zip,.toml,.pdf,.json", fromFile));
document.addEventListener("reopen", ({ detail: file }) => fromFile(file));
$("language").addEventListener("click", ({ currentTarget: link }) => (link.hash = location.hash));

// Left to the browser, a dropped file would take the place of the page.
addEventListener(
  "dragover",
  (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
);
addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file || event.defaultPrevented) return;
  event.preventDefault();
  if ($("compare").open) compareWith(file);
  else if ($("verify").open || /\.(pdf|json)$/i.test(file.name)) verify(file);
  else if (/\.(zip|toml)$/i.test(file.name)) fromFile(file);
  else showError(new Error(words.drop_where));
});
addEventListener("hashchange", reported(route));
reported(route)();
