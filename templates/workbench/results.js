// The book beside the form, and the verdict. What answers an earlier draft is never shown as current.

import { $, announce, applyStyles, fill, h, say, words } from "./dom.js";
import { listFaults, markFields, sectionsOf } from "./faults.js";
import { forgetTrail, markSymbols } from "./origins.js";
import { forgetSamples, markSamples } from "./samples.js";
import { bookTitle, FILES, sections, state } from "./state.js";

let shownFor;
let faults = [];
const markups = new WeakMap();

export const isCurrent = () => Boolean(state.outcome?.outcome);

function stateOf(outcome) {
  if (!outcome) return "pending";
  if (outcome.failed) return "failed";
  return outcome.outcome ?? (outcome.faults.every((fault) => fault.missing) ? "missing" : "wrong");
}

/** Blocks that are as they were stay in the page: a long book takes seconds to lay out. */
function drawBook({ html, origins }) {
  const inputsOpen = $("printed-inputs")?.open;
  const [before, after] = [[...$("book").children], [...h("div", { html }).children]];
  after.forEach((block, index) => {
    const markup = block.outerHTML;
    if (markups.get(before[index]) === markup) return;
    markups.set(block, markup);
    applyStyles(block);
    markSymbols(block, origins[block.id]);
    if (before[index]) before[index].replaceWith(block);
    else $("book").append(block);
  });
  for (const spare of before.slice(after.length)) spare.remove();
  $("printed-inputs").open = inputsOpen;
  forgetTrail();
}

export function markForm() {
  const { outcome } = state;
  markFields(faults);
  markSamples();
  for (let index = FILES; index < sections().length; index += 1) {
    const own = outcome?.faults.filter((fault) => sectionsOf(fault).includes(index)) ?? [];
    const name = own.length ? stateOf({ faults: own }) : outcome?.sections?.[index]?.outcome;
    const mark = $(`tab/${index}`)?.querySelector(".state");
    if (!mark) continue;
    mark.dataset.state = name ?? "";
    mark.setAttribute("role", name ? "img" : "none");
    mark.ariaLabel = name ? words.state[name] : null;
  }
  if (outcome) listFaults(outcome);
}

export function drawOutcome() {
  const { outcome, book, draft } = state;
  if (shownFor !== draft.id) {
    [shownFor, faults] = [draft.id, []];
    forgetSamples();
    fill($("book"));
    fill($("faults"));
    fill($("notices"));
    $("pages").scrollTop = 0;
  }
  const name = stateOf(outcome);
  document.title = `${bookTitle(draft)} – Keelbook`;
  $("book-title").textContent = bookTitle(draft);
  $("verdict").textContent = words.state[name];
  $("verdict").dataset.state = $("work").dataset.state = name;
  if (outcome) $("book").inert = !book;
  $("results").ariaBusy = String(!outcome || (isCurrent() && !book));
  if (outcome) faults = [...outcome.faults, ...(outcome.unused_faults ?? [])];
  const notice = ({ message, lang }) => h("p", { lang }, message);
  if (outcome) fill($("notices"), outcome.notices?.map(notice));
  if (book) drawBook(book);
  $("headline").dataset.state = name;
  fill($("headline"), isCurrent() && !book && [outcome.sentence, h("small", {}, words.composing)]);
  $("results").classList.toggle("stale", !book && $("book").hasChildNodes());
  markForm();
  const first = faults.find((fault) => !fault.missing);
  if (outcome && !book)
    announce(
      outcome.sentence ??
        say(first ? "heard_wrong" : "heard_missing", {
          count: faults.length,
          message: first?.message,
        }),
    );
}

export function scrollToSection() {
  const heading = $(state.book?.sections?.[state.shown]?.anchor);
  const pane = $("pages");
  if (heading)
    pane.scrollBy(0, heading.getBoundingClientRect().top - pane.getBoundingClientRect().top - 12);
}

$("verdict").addEventListener("click", () => {
  $("pages").scrollTop = 0;
  $("results").focus({ preventScroll: true });
  $("results").scrollIntoView();
});
