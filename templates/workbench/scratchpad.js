// A formula typed on the spot.

import { postJson } from "./api.js";
import { $, applyStyles, fill, h, words } from "./dom.js";

const PAUSE_MS = 300;
const values = {};
let timer = 0;
let asked = 0;
let answer = null;

function ask(names) {
  const shown = [...$("formula-values").querySelectorAll("input")].map((each) => each.name);
  if (String(shown) === String(names)) return;
  const field = (name) => {
    const oninput = ({ target }) => (values[name] = target.value);
    const value = Object.hasOwn(values, name) && values[name];
    const box = h("input", { name, value, oninput, autocomplete: "off", placeholder: words.value_hint });
    return h("label", {}, h("span", {}, `${name} =`), box);
  };
  fill($("formula-values"), names.map(field));
}

async function work() {
  const mine = asked;
  const typed = {
    text: $("formula-text").value,
    unit: $("formula-unit").value,
    empirical: $("formula-empirical").checked,
    values,
  };
  const found = await postJson("formula", typed).catch((error) => ({ faults: [error] }));
  if (mine !== asked) return;
  if (found.names) ask(found.names);
  const fault = ({ name, message, lang }) =>
    h("p", { lang }, found.names?.includes(name) && h("b", {}, `${name}: `), message);
  fill($("formula-faults"), found.faults.map(fault));
  const page = h("div", { html: found.html ?? "" });
  // The book behind the dialog has the same anchors.
  for (const link of page.querySelectorAll("a")) link.replaceWith(...link.childNodes);
  for (const each of page.querySelectorAll("[id]")) each.removeAttribute("id");
  fill($("formula-working"), [...page.querySelectorAll(".step")].map(applyStyles));
  $("formula-working").classList.remove("awaited");
  answer = found.rule ? found : null;
  $("formula-keep").disabled = !answer;
}

/** `keep` is given the formulas as a rule file, and the values as a section's inputs. */
export function offerScratchpad(keep) {
  $("open-formula").addEventListener("click", () => {
    $("formula-keep").textContent = $("work").hidden ? words.formula_book : words.formula_section;
    $("formula").showModal();
  });
  $("formula").addEventListener("input", () => {
    asked += 1;
    $("formula-keep").disabled = true;
    $("formula-working").classList.add("awaited");
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE_MS);
  });
  $("formula-keep").addEventListener("click", () => {
    $("formula").close();
    keep(answer.rule, { ...answer.inputs });
  });
}
