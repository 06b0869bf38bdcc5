// Faults: beside their fields, and listed above the results.

import { $, button, fill, h, words } from "./dom.js";
import { goToField, sectionOfField } from "./origins.js";
import { formOf, outdate, sections, sectionTitle, show, state } from "./state.js";

const message = (fault) => [
  fault.place && h("span", { class: "place" }, `${fault.place}: `),
  h("span", { lang: fault.lang }, fault.message),
];

export function sectionsOf(fault) {
  return fault.fields.length ? fault.fields.map(sectionOfField) : [fault.section];
}

/** While an answer is awaited the last faults stay, so that the form does not jump at each key. */
export function markFields(faults) {
  for (const field of $("form").querySelectorAll(".field")) {
    const keys = JSON.parse(field.dataset.keys);
    const own = faults.filter((fault) => fault.fields.some((key) => keys.includes(key)));
    const wrong = own.filter((fault) => !fault.missing);
    field.dataset.state = wrong.length ? "wrong" : own.length ? "missing" : "";
    fill(
      field.querySelector(".fault"),
      own.map((fault) => h("p", { class: !fault.explained && "unseen" }, message(fault))),
    );
    for (const marked of field.querySelectorAll("[aria-invalid]"))
      marked.removeAttribute("aria-invalid");
    if (wrong.length) field.querySelector("[data-control]")?.setAttribute("aria-invalid", "true");
    for (const row of field.querySelectorAll("[data-row]")) {
      row.classList.toggle(
        "wrong",
        wrong.some((fault) => fault.row === Number(row.dataset.row)),
      );
    }
  }
  const loose = faults.filter((fault) => fault.section === state.shown && !fault.fields.length);
  if ($("section-fault"))
    fill(
      $("section-fault"),
      loose.map((fault) => h("p", {}, message(fault))),
    );
}

function title(fault) {
  const index = sectionsOf(fault)[0];
  const name = fault.fields[0]?.replace(/^[^/]*\//, "");
  const section = sections()[index];
  const label = section
    ? formOf(section)?.fields.find((field) => field.name === name)?.label
    : words.book[fault.fields[0] === "ship/name" ? "ship" : name];
  const heading = section && (sections().length > 1 || !name) && sectionTitle(section);
  return [heading, label ?? words.part[name] ?? name].filter(Boolean).join(" › ");
}

function link(fault) {
  const key = fault.fields.find((each) => sectionOfField(each) === state.shown) ?? fault.fields[0];
  const go = () =>
    key ? goToField(key) : (show(fault.section), $("form").querySelector("h2").focus());
  return title(fault) && button(title(fault), go, { class: "link" });
}

export const fieldLink = (key) => link({ fields: [key] });

export function listFaults(outcome) {
  const { true: missing, false: wrong } = Object.groupBy(outcome.faults, (fault) =>
    Boolean(fault.missing),
  );
  if (!sections().length) return fill($("faults"), h("h2", {}, words.no_sections));
  fill(
    $("faults"),
    wrong && [
      h("h2", { class: "error" }, outcome.failed ? words.state.failed : words.to_mend),
      h(
        "ul",
        {},
        wrong.map((fault) => h("li", {}, link(fault), title(fault) && ": ", message(fault))),
      ),
    ],
    missing && [
      h("h2", {}, words.to_fill),
      h(
        "ul",
        {},
        missing.map((fault) => h("li", {}, link(fault), fault.explained && [": ", message(fault)])),
      ),
    ],
    outcome.failed && button(words.again, outdate),
  );
}
