// One value's field: its label, its control, and what is said beside it.

import { h, language, LANGUAGES, say, select, words } from "./dom.js";
import { isLink, takesShared } from "./slots.js";
import { formOf, redraw, sections, sectionTitle } from "./state.js";

/** A number, or arithmetic such as 0.97*92.7. */
const FIGURE = String.raw`(?:[-+−*×·/^(). ,\d]|(?<=\d)e(?=[-+]?\d))*`;
const BARE = new RegExp(`^${FIGURE}$`, "i");
const NUMBER_AND_UNIT = new RegExp(String.raw`^(${FIGURE})(?<! )\s*(.*)$`, "i");

export const idOf = (key) => `field/${key}`;
export const asText = (value) =>
  typeof value === "object" ? JSON.stringify(value) : String(value ?? "");

/** The frame that faults find by its keys. The control has the id of the first. */
export function frame(keys, label, controls, hints = [], kind = "") {
  const id = idOf(keys[0]);
  return h(
    "div",
    { class: `field ${kind}`, "data-keys": JSON.stringify(keys) },
    h("label", { for: id, id: `${id}/label` }, label),
    h("div", { class: "controls" }, controls),
    h("div", { class: "fault", id: `${id}/fault` }),
    h("div", { class: "hint", id: `${id}/hint` }, hints),
  );
}

export function controlOf(slot) {
  const id = idOf(slot.keys[0]);
  return { id, "aria-describedby": `${id}/fault ${id}/hint`, "data-control": true };
}

export function labelOf(field) {
  const label = field.symbol && field.label === field.name ? "" : field.label;
  return [label, field.symbol && [" ", h("span", { class: "symbol", html: field.symbol })]];
}

export function hintsOf(field) {
  const facts = [
    field.range &&
      h("span", {}, `${words.range} `, h("span", { class: "symbol", html: field.range })),
    field.default &&
      field.kind === "number" &&
      h("span", {}, say("default", { value: field.default })),
    field.clause && h("span", {}, say("clause", { clause: field.clause })),
  ].filter(Boolean);
  return [
    facts.length > 0 && h("p", { class: "facts" }, facts),
    field.note && h("p", { html: field.note }),
  ];
}

function placeholder(field, slot) {
  if (slot.fallback !== undefined) return say("falls_back", { value: asText(slot.fallback) });
  return (
    field.default ??
    (!field.computed ? "" : field.group === "required" ? words.or_computed : words.computed)
  );
}

function quantity(field, slot) {
  const stored = asText(slot.get());
  const [, number, unit] = stored.match(NUMBER_AND_UNIT) ?? [];
  const known = field.units.find(
    (pair) => pair.includes(unit) || (unit === "°" && pair[0] === "deg"),
  );
  // A bare number in the case is a fault. It is shown as one, and not given a unit unasked.
  const units = number && !unit && field.units.length ? [["", "?"], ...field.units] : field.units;
  const input = h("input", {
    ...controlOf(slot),
    class: "number",
    autocomplete: "off",
    placeholder: placeholder(field, slot),
  });
  const shown = number && known ? number : stored;
  input.value = language === "ru" && BARE.test(shown) ? shown.replaceAll(".", ",") : shown;
  const label = say("unit_of", { label: field.label });
  const chooser =
    units.length > 0 && select({ class: "unit", "aria-label": label }, units, known?.[0]);
  const hasOwnUnit = () => !BARE.test(input.value.trim());
  const write = () => {
    const typed = input.value.trim();
    if (chooser) chooser.disabled = hasOwnUnit();
    if (!typed || hasOwnUnit()) return slot.set(typed);
    // In Russian a comma is the decimal mark. In English 1,200 is left for the engine to refuse.
    const figure = language === "ru" ? typed.replaceAll(",", ".") : typed;
    slot.set(chooser ? `${figure} ${chooser.value}`.trim() : figure);
  };
  input.addEventListener("input", write);
  if (chooser) Object.assign(chooser, { onchange: write, disabled: hasOwnUnit() });
  return [input, chooser];
}

function choice(field, slot) {
  const stored = slot.get();
  const value = typeof stored === "boolean" ? (stored ? "yes" : "no") : asText(stored);
  const standIn = placeholder(field, slot);
  const blank =
    standIn && standIn === field.default ? say("by_default", { value: standIn }) : standIn || "—";
  const unlisted = value && !field.choices.some(([key]) => key === value) ? [[value, value]] : [];
  const onchange = (event) => slot.set(event.target.value);
  return select(
    { ...controlOf(slot), onchange },
    [["", blank], ...field.choices, ...unlisted],
    value,
  );
}

export function plainInput(slot, attributes = {}) {
  const oninput = (event) => slot.set(event.target.value.trim());
  return h("input", {
    ...controlOf(slot),
    value: asText(slot.get()),
    autocomplete: "off",
    oninput,
    ...attributes,
  });
}

/** A text in two languages shows both, lest one be changed and the other printed as it was. */
export function wordingBoxes(slot, label, tag = "input", placeholder = "") {
  const text = slot.get();
  const box = (value, write, more) =>
    h(tag, {
      value: asText(value),
      rows: tag === "textarea" && 4,
      placeholder,
      oninput: ({ target }) => write(target.value),
      ...more,
    });
  const inLanguage = (lang, order) => {
    const named = {
      lang,
      "aria-label": `${label}, ${LANGUAGES[lang]}`,
      ...(order === 0 && controlOf(slot)),
    };
    return h(
      "div",
      { class: "in-language" },
      h("small", {}, lang),
      box(text[lang], (value) => slot.set({ ...slot.get(), [lang]: value }), named),
    );
  };
  return typeof text === "object"
    ? [...new Set([language, "en", "ru"])].map(inLanguage)
    : box(text, slot.set, controlOf(slot));
}

export function wordingField(slot, label, ...kind) {
  return frame(slot.keys, label, wordingBoxes(slot, label, ...kind), [], "stacked");
}

/** With several sections, a value may be shared by all, or taken from an earlier one. */
export function sourceChooser(field, slot, index) {
  const link = isLink(slot.get()) ? slot.get().from : "";
  if (index === undefined || (sections().length < 2 && !link && !slot.aboard)) return null;
  const chooser = select(
    {
      class: "source",
      id: `${idOf(slot.keys[0])}/source`,
      "aria-label": say("source_of", { label: field.label }),
    },
    [
      ["own", words.source_own],
      ...(takesShared(field) ? [["shared", words.source_shared]] : []),
      ...(slot.aboard ? [["ship", words.source_ship]] : []),
      ...(link ? [["link", words.source_link]] : []),
    ],
    link ? "link" : slot.shared ? "shared" : slot.ofShip ? "ship" : "own",
  );
  const earlier = (section, from) => {
    const like = formOf(section)?.fields.filter((each) => each.dimension === field.dimension) ?? [];
    const options = like.map((each) =>
      h("option", { value: `${from}/${each.name}` }, `${each.label} (${each.name})`),
    );
    return options.length ? h("optgroup", { label: sectionTitle(section) }, options) : "";
  };
  // A large book has thousands of these, so they are made when the list is first reached.
  const complete = () =>
    chooser.querySelector("optgroup") || chooser.append(...sections().slice(0, index).map(earlier));
  chooser.onfocus = chooser.onpointerdown = () => void complete();
  // On a closed list each arrow key would make a choice, and a choice replaces the field's value.
  chooser.onkeydown = (event) => {
    if (
      !/^(.|Arrow.*|Page.*|Home|End)$/.test(event.key) ||
      event.ctrlKey ||
      event.metaKey ||
      !chooser.showPicker
    )
      return;
    event.preventDefault();
    chooser.showPicker();
  };
  chooser.onchange = () => {
    const [from, theirs] = chooser.value.split("/");
    if (theirs) slot.link(Number(from), theirs);
    else if (from === "shared") slot.share();
    else if (from === "ship") slot.takeShips();
    else if (from === "own") slot.takeOwn();
    redraw();
  };
  return chooser;
}

export function linkedValue(slot) {
  const [, id, name] = slot.get().from.match(/^(.*)\.(.*)$/) ?? [];
  const from = sections().find((section) => section.id === id);
  const title = from ? sectionTitle(from) : id === "ship" && words.group.ship[0];
  const value = title ? say("linked", { name, title }) : slot.get().from;
  return h("input", { ...controlOf(slot), readonly: true, value, title: value });
}

export function valueField(field, slot, index) {
  const control = isLink(slot.get())
    ? linkedValue(slot)
    : field.kind === "number"
      ? quantity(field, slot)
      : field.kind === "choice"
        ? choice(field, slot)
        : plainInput(slot, {
            placeholder: placeholder(field, slot) || (field.kind === "date" ? words.date_hint : ""),
          });
  const element = frame(
    slot.keys,
    labelOf(field),
    [control, sourceChooser(field, slot, index)],
    hintsOf(field),
  );
  if (field.group === "required" && !field.computed)
    element.querySelector("[data-control]").setAttribute("aria-required", "true");
  return element;
}
