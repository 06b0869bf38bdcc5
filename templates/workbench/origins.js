// Going from a symbol to where its value comes from: a step of the book, or a field of the form.

import { $, words } from "./dom.js";
import { idOf } from "./fields.js";
import { formReady } from "./form.js";
import { FILES, formOf, sections, show, state, TITLE_PAGE } from "./state.js";

const LONGEST_SYMBOL = 7;
const SCRIPTS = { msub: "_", msup: "^", msubsup: "_^" };
const trail = [];

/** As preview.py spells a symbol. */
function spelling(node) {
  const marks = SCRIPTS[node.localName];
  if (marks)
    return [...node.children].map((child, i) => (i ? marks[i - 1] : "") + spelling(child)).join("");
  const inner = node.children?.length
    ? [...node.childNodes].map(spelling).join("")
    : node.textContent;
  return ({ sub: "_", sup: "^" }[node.localName] ?? "") + inner.replace(/\s/g, "");
}

const isScript = (node) => node?.localName === "sub" || node?.localName === "sup";
const isLetter = (node) =>
  node?.localName === "mi" || node?.localName === "i" || /^[Α-Ω]+$/.test(node?.textContent);

/** Mark the symbols among a row of nodes. One may run over several, as Δh and h′ do. */
function markRow(nodes, origins) {
  const mark = (run, symbol) =>
    run.forEach((node) => node.setAttribute?.("data-origin", origins[symbol]));
  const known = (symbol) => Object.hasOwn(origins, symbol);
  for (let start = 0; start < nodes.length; start += 1) {
    const node = nodes[start];
    let length = Math.min(LONGEST_SYMBOL, nodes.length - start);
    const run = () => nodes.slice(start, start + length);
    const whole = () =>
      !isLetter(nodes[start - 1]) &&
      !isLetter(nodes[start + length]) &&
      nodes[start + length]?.localName !== "sub";
    // A lone upright word is a unit: the m of 3 m is not the mass m.
    const isUnit = () =>
      length === 1 && !isLetter(node) && !node.querySelector?.("mi") && !isLetter(node.firstChild);
    while (length && !(known(run().map(spelling).join("")) && whole() && !isUnit())) length -= 1;
    const [base, below] = node.children ?? [];
    if (length) {
      mark(run(), run().map(spelling).join(""));
      start += length - 1;
    } else if (node.localName === "msubsup" && known(`${spelling(base)}_${spelling(below)}`)) {
      mark([base, below], `${spelling(base)}_${spelling(below)}`);
    } else if (
      node.children &&
      !isScript(node) &&
      !["msub", "msubsup", "a"].includes(node.localName)
    ) {
      if (node.localName === "mrow" || !node.closest("math"))
        markRow([...node.childNodes], origins);
      else for (const child of node.children) markRow([child], origins);
    }
  }
}

export function markSymbols(block, origins) {
  if (origins) markRow([block], origins);
  for (const link of block.querySelectorAll('a[href^="#field/"]')) link.title = words.to_field;
}

export function forgetTrail() {
  trail.length = 0;
  $("back").hidden = true;
}

function reveal(element, focused) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details"))
    fold.open = true;
  for (const earlier of document.querySelectorAll(".reached")) earlier.classList.remove("reached");
  element.classList.add("reached");
  if (focused.tabIndex < 0) focused.tabIndex = -1;
  focused.focus({ preventScroll: true });
  element.scrollIntoView({ block: element.offsetHeight > innerHeight / 2 ? "start" : "center" });
}

/** A shared value is shown in each section that takes it. */
export function sectionOfField(key) {
  const [, owner, name] = key.match(/^([^/]*)\/(.*)$/);
  if (owner !== "shared")
    return { book: TITLE_PAGE, ship: TITLE_PAGE, file: FILES }[owner] ?? Number(owner);
  const takes = (section) =>
    section &&
    !Object.hasOwn(section.inputs ?? {}, name) &&
    formOf(section)?.fields.some((field) => field.name === name);
  return takes(sections()[state.shown]) ? state.shown : sections().findIndex(takes);
}

export async function goToField(key) {
  const index = sectionOfField(key);
  if (index !== state.shown) show(index);
  await formReady();
  // The form puts its own scroll position back first.
  await new Promise((resolve) => setTimeout(resolve));
  const field = [...$("form").querySelectorAll(".field")].find((each) =>
    JSON.parse(each.dataset.keys).includes(key),
  );
  const control =
    field?.querySelector("tr.wrong input") ?? $(idOf(JSON.parse(field?.dataset.keys ?? "[]")[0]));
  const heading = $("form").querySelector("h2");
  reveal(field ?? heading, control ?? heading);
}

$("book").addEventListener("click", (event) => {
  const from = event.target.closest("a[href^='#'], [data-origin]");
  if (!from) return;
  event.preventDefault();
  const anchor = from.getAttribute("data-origin") ?? from.getAttribute("href").slice(1);
  trail.push(from.closest("a, .step") ?? from);
  $("back").hidden = false;
  if (anchor.startsWith("field/")) goToField(anchor.slice("field/".length));
  else if ($(anchor)) reveal($(anchor), $(anchor));
});

$("back").addEventListener("click", () => {
  const from = trail.pop();
  reveal(from, from);
  $("back").hidden = !trail.length;
});
