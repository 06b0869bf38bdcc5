// Downloading, verifying, and the case as text.

import { postBytes, postDraft, toBase64 } from "./api.js";
import { $, button, chooseFile, fill, h, say, showError, words } from "./dom.js";
import { isCurrent } from "./results.js";
import { bookTitle, changed, events, open, state } from "./state.js";
import { earlier } from "./studies.js";

const kinds = [...$("download").querySelectorAll("[data-kind]")];
let busy = false;

function offer() {
  $("unfinished").hidden = isCurrent();
  // Unlike a disabled button, this one keeps the focus.
  for (const each of kinds)
    each.ariaDisabled = String(busy || !(isCurrent() || each.dataset.kind === "zip"));
}

async function download({ currentTarget: chosen }) {
  if (chosen.ariaDisabled === "true") return;
  const { kind, bookStyle: style = "plain" } = chosen.dataset;
  const stem = String(state.draft.case.book?.number || bookTitle(state.draft))
    .replace(/[^\p{L}\p{N} ._-]+/gu, "_")
    .slice(0, 80);
  const name = `${stem}${style === "plain" ? "" : `-${style}`}.${kind}`;
  busy = true;
  offer();
  fill($("download-status"), words.preparing);
  try {
    const query = { kind, style, lang: $("download-language").value };
    const since = $("download-changes").checked ? earlier.get(state.draft.id) : undefined;
    const response = await postDraft("download", state.draft, query, { earlier: since });
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    fill($("download-status"), say("downloaded", { name }));
  } catch (error) {
    showError(error, $("download-status"));
  }
  busy = false;
  offer();
}

function report(found, file) {
  const item = ({ place, message, lang }) =>
    h("li", {}, place && h("b", {}, `${place}: `), h("span", { lang }, message));
  const listed = ([key, entries]) =>
    entries.length > 0 && [
      h("h3", {}, words[key]),
      h("ul", {}, (key === "mismatches" ? entries.slice(0, 20) : entries).map(item)),
    ];
  const reopen = () => {
    $("verify").close();
    document.dispatchEvent(new CustomEvent("reopen", { detail: file }));
  };
  return [
    h(
      "p",
      { class: "outcome", "data-state": found.verified ? "none" : "fail" },
      say(found.verified ? "verified" : "not_verified", { name: file.name }),
    ),
    found.verified && [
      h("p", {}, say("verified_detail", { fingerprint: found.fingerprint })),
      h("p", { class: "outcome", "data-state": found.outcome }, found.sentence),
    ],
    Object.entries(found.said).map(listed),
    found.verified && h("p", { class: "hint" }, words.verified_limit),
    button(words.reopen, reopen, { id: "reopen" }),
  ];
}

let verifying;

export async function verify(file) {
  verifying = file;
  if (!$("verify").open) $("verify").showModal();
  fill($("verified"), say("verifying", { name: file.name }));
  const shown = await postBytes("verify", file, { name: file.name }).then(
    (found) => report(found, file),
    (error) => [
      h("p", { class: "outcome", "data-state": "fail" }, say("not_verified", { name: file.name })),
      h("p", { lang: error.lang }, error.message),
    ],
  );
  if (verifying === file) fill($("verified"), shown);
}

document.addEventListener("edit-source", async () => {
  try {
    $("source-text").value = (await (await postDraft("text", state.draft)).json()).text;
    fill($("source-error"));
    $("source").showModal();
  } catch (error) {
    showError(error);
  }
});

$("source-apply").addEventListener("click", async () => {
  const { draft } = state;
  const text = $("source-text").value;
  try {
    draft.case = (await postBytes("parse", new Blob([text]))).case;
    draft.files[draft.name] = toBase64(text);
    $("source").close();
    open(draft, state.shown);
    changed();
  } catch (error) {
    showError(error, $("source-error"));
  }
});

for (const each of kinds) each.addEventListener("click", download);
for (const closer of document.querySelectorAll("[data-close]"))
  closer.addEventListener("click", () => closer.closest("dialog").close());
events.addEventListener("outcome", offer);
$("open-download").addEventListener("click", () => {
  if (!busy) fill($("download-status"));
  const name = earlier.get(state.draft.id)?.name;
  $("download-changes").parentElement.hidden = !name;
  $("download-changes").nextElementSibling.textContent = say("with_changes", { name });
  $("download").showModal();
});
$("open-verify").addEventListener("click", () => $("verify").showModal());
$("choose-book").addEventListener("click", () => chooseFile(".pdf,.json", verify));
