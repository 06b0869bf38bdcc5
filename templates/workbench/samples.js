// Text that came with a ready-made book, and still describes its ship.

import { $, button, fill, h, words } from "./dom.js";
import { fieldLink } from "./faults.js";
import { keep, state } from "./state.js";

let found = [];

export function markSamples() {
  const { draft, outcome } = state;
  if (outcome?.samples) found = outcome.samples;
  const left = Map.groupBy(
    found.filter(({ text }) => !draft.accepted?.includes(text)),
    ({ field }) => field,
  );
  const accept = (samples) => () => {
    draft.accepted = [...(draft.accepted ?? []), ...samples.map(({ text }) => text)];
    keep(draft);
    markSamples();
  };
  for (const note of $("form").querySelectorAll(".sample")) note.remove();
  for (const field of $("form").querySelectorAll(".field")) {
    const samples = left.get(JSON.parse(field.dataset.keys)[0]);
    if (!samples) continue;
    const languages = samples.map(({ language }) => language).filter(Boolean);
    const which = languages.length > 0 && ` (${languages.join(", ")})`;
    const keeper = button(words.sample_keep, accept(samples), { class: "link" });
    const kept = samples.flatMap((each) => each.kept).slice(0, 6);
    const whole = samples.some((each) => !each.kept.length);
    const said = whole ? [words.sample, which] : [words.sample_part, which, ": ", kept.join("; ")];
    field.append(h("p", { class: "notice sample" }, said, ". ", keeper));
  }
  const links = [...left.keys()].map((key, i) => [i > 0 && "; ", fieldLink(key)]);
  fill($("samples"), left.size > 0 && [h("b", {}, words.samples), " ", links]);
  $("download-samples").hidden = !left.size;
}

export const forgetSamples = () => (found = []);
