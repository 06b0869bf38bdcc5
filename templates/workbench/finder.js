// Searching the library.

import { get } from "./api.js";
import { button, fill, h, say, words } from "./dom.js";

let shelf;

const fold = (text) => text.toLowerCase().replaceAll("ё", "е");

/** Without its ending, so that "остойчивость" finds "остойчивости" and "plates" finds "plate". */
function stem(word) {
  if (word.length < 5) return word;
  return word.replace(/(ами|ями|ого|его|[аеиоуыэюя][вмхй]|[аеиоуыэюяь]{1,2})$|(?<=[a-z])s$/, "");
}

/** Each word must be found. It counts for more in a title, and at the start of a word; a job counts
 * for more than its parts. */
function score(entry, terms) {
  entry.folded ??= entry.words.map((text) => ` ${fold(text)} `.replace(/[_(,;«"]|\.(?!\d)/g, " "));
  let total = 0;
  for (const term of terms) {
    // Clause 2.1 is not found in 3.2.1, nor GM in "segment".
    const needles = /^\d/.test(term) || term.length < 4 ? [` ${term}`] : [` ${term}`, term];
    const marks = entry.folded.flatMap((text, rank) =>
      needles.map((needle, loose) =>
        text.includes(needle) ? 3 ** (2 - rank) / (1 + 3 * loose) : 0,
      ),
    );
    if (!Math.max(...marks)) return 0;
    total += Math.max(...marks);
  }
  return (total || 1) * (entry.job ? 3 : 1);
}

function matching(entries, terms) {
  const scored = entries.map((entry) => [score(entry, terms), entry]).filter(([mark]) => mark);
  const job = ([, entry]) => Number(entry.job ?? 0);
  return scored.sort((a, b) => b[0] - a[0] || job(b) - job(a)).map(([, entry]) => entry);
}

function card(entry, terms, choose) {
  const cited = (entry.clauses ?? []).filter((clause) =>
    terms.some((t) => /^\d/.test(t) && clause.includes(t)),
  );
  const content = [
    h("b", {}, entry.title),
    h("span", { class: "about" }, entry.purpose || entry.summary),
    entry.edition &&
      h("small", {}, [cited.slice(0, 4).join("; "), entry.edition].filter(Boolean).join(" · ")),
  ];
  return h(
    "li",
    {},
    button(content, () => choose(entry), { "data-id": entry.id }),
  );
}

function folded(title, count, ...content) {
  return h("details", {}, h("summary", {}, title, h("small", {}, ` ${count}`)), ...content);
}

/** The jobs of each field, with its parts folded away below them. */
function byField(methods, list) {
  return [...Map.groupBy(methods, ({ field }) => field)].map(([field, entries]) => {
    const [jobs, parts] = [true, false].map((job) => entries.filter((each) => each.job === job));
    const more = parts.length > 0 && folded(words.parts, parts.length, list(parts));
    return folded(field, jobs.length, list(jobs), more);
  });
}

/** Fill a finder of index.html. Without `onBook` it offers methods alone. */
export async function finder(element, { onMethod, onBook, own = [] }) {
  const { books, methods } = (shelf ??= await get("library"));
  const [input, count, found] = ["input", ".count", ".found"].map((s) => element.querySelector(s));
  input.oninput = () => {
    const terms = fold(input.value)
      .split(/[\s_(),;«»"]+|\.(?!\d)/)
      .filter(Boolean)
      .map(stem);
    const list = (choose) => (entries) =>
      h(
        "ul",
        {},
        entries.map((each) => card(each, terms, choose)),
      );
    const ready = onBook ? matching(books, terms) : [];
    const blank = matching([...own, ...methods], terms);
    const key =
      !ready.length && !blank.length ? "found_nothing" : onBook ? "found" : "found_methods";
    const offered = blank.filter(({ job }) => job || terms.length);
    count.textContent = say(key, { books: ready.length, methods: offered.length });
    fill(
      found,
      ready.length > 0 &&
        h("div", { class: "books" }, h("h2", {}, words.ready_made), list(onBook)(ready)),
      onBook && blank.length > 0 && h("h2", {}, words.methods),
      terms.length ? list(onMethod)(blank) : byField(blank, list(onMethod)),
    );
  };
  input.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    event.preventDefault();
    found.querySelector("button, summary")?.focus();
  };
  input.oninput();
}
