// The list of sections, and the form of the one that is shown.

import { $, button, fill, h, say, words } from "./dom.js";
import { frame, plainInput, valueField, wordingField } from "./fields.js";
import { filesForm } from "./files-form.js";
import { logoField, picturesField, revisionsField, signaturesField } from "./lists.js";
import { inputSlot, keySlot, partOf, sharedInputs, shipPart, takesShared } from "./slots.js";
import { solidField } from "./solids.js";
import {
  changed,
  FILES,
  formOf,
  redraw,
  sections,
  sectionTitle,
  show,
  state,
  TITLE_PAGE,
} from "./state.js";
import { tableField } from "./tables.js";

const FIELDS = { table: tableField, solid: solidField };
const GROUPS = ["hull", "required", "conditional", "optional", "declared"];
const act = (name) => () => document.dispatchEvent(new Event(name));

function group(name, content, open = true) {
  const summary = h("summary", {}, h("h3", {}, words.group[name][0]));
  return h(
    "details",
    { class: "group", id: `group/${name}`, open },
    summary,
    words.group[name][1] && h("p", { class: "hint" }, words.group[name][1]),
    content,
  );
}

/** Keys that no form has a field for. They act on the result, so they are never out of sight. */
function others(names, prefix, holder) {
  const entry = (name) => {
    const slot = keySlot([`${prefix}/${name}`], holder, name);
    const remover = button(words.remove, () => (slot.set(undefined), redraw()), {
      "aria-label": `${words.remove}: ${name}`,
    });
    return frame(slot.keys, name, [
      plainInput(slot, { readonly: typeof slot.get() === "object" }),
      remover,
    ]);
  };
  return names.length > 0 && group("others", names.map(entry));
}

function rowsField(section, index, form) {
  const inputs = form.fields.filter(
    (field) => field.kind !== "table" && field.group !== "computed",
  );
  const name = { name: "name", label: words.row_name, units: [], choices: [], required: true };
  const needed = (field) =>
    field.group === "required" && inputSlot(index, field).get() === undefined;
  const columns = [
    name,
    ...inputs
      .filter((field) => field.name !== "name")
      .map((field) => ({ ...field, required: needed(field) })),
  ];
  const field = { name: "rows", label: words.rows, columns };
  return group(
    "rows",
    tableField(
      field,
      keySlot([`${index}/@rows`], () => section, "rows"),
    ),
    section.rows !== undefined,
  );
}

function methodFields(section, index, form) {
  const made = (field) =>
    (FIELDS[field.kind] ?? valueField)(field, inputSlot(index, field), index);
  const of = (name) =>
    form.fields
      .filter((field) => field.group === name)
      .sort((a, b) => (a.kind === "table") - (b.kind === "table"));
  const given = Object.groupBy(
    of("computed"),
    (field) => inputSlot(index, field).get() !== undefined,
  );
  const overrides = given.false && group("computed", [], false);
  overrides?.addEventListener("toggle", () => overrides.append(...given.false.map(made)), {
    once: true,
  });
  const rows = rowsField(section, index, form);
  return [
    section.rows !== undefined && rows,
    given.true && group("given", given.true.map(made)),
    GROUPS.map((name) => of(name).length > 0 && group(name, of(name).map(made))),
    overrides,
    section.rows === undefined && rows,
  ];
}

function sectionTools(index) {
  const list = sections();
  const edit = (change, shown) => () => {
    change();
    changed();
    show(Math.min(shown, list.length - 1));
  };
  const move = (to) => edit(() => list.splice(to, 0, ...list.splice(index, 1)), to);
  const remove = () =>
    confirm(say("remove_sure", { title: sectionTitle(list[index]) })) &&
    edit(() => list.splice(index, 1), index)();
  return h(
    "div",
    { class: "tools" },
    index > 0 && button(words.move_up, move(index - 1), { id: "move-up" }),
    index < list.length - 1 && button(words.move_down, move(index + 1), { id: "move-down" }),
    button(words.remove_section, remove),
  );
}

function sectionForm(section, index) {
  const form = formOf(section);
  const slot = (key) => keySlot([`${index}/@${key}`], () => section, key);
  const unknown = Object.keys(section.inputs ?? {}).filter(
    (name) => !form?.fields.some((field) => field.name === name),
  );
  const example = () => {
    if (Object.keys(section.inputs ?? {}).length && !confirm(words.example_sure)) return;
    section.inputs = structuredClone(form.example);
    changed();
    redraw();
  };
  const blank = !Object.keys(section.inputs ?? {}).length && section.rows === undefined;
  const texts = [
    wordingField(slot("title"), words.section_title, "input", form?.title),
    wordingField(slot("text"), words.text_before, "textarea"),
    picturesField(slot("pictures")),
    wordingField(slot("remarks"), words.text_after, "textarea"),
  ];
  return [
    h("h2", { tabindex: -1 }, sectionTitle(section)),
    form && [
      h("p", { class: "about", html: form.summary }),
      h("p", { class: "hint" }, form.source),
    ],
    section.want?.length > 0 &&
      h("p", { class: "notice" }, say("wanted", { names: [section.want].flat().join(", ") })),
    form?.example && blank && button(words.example, example, { id: "example" }),
    h("div", { class: "fault", id: "section-fault" }),
    form && methodFields(section, index, form),
    others(unknown, index, partOf(section, "inputs")),
    group("texts", texts, Boolean(!section.method || section.text || section.remarks || section.pictures)),
    sectionTools(index),
  ];
}

function bookForm() {
  const slot = (key) => keySlot([`book/${key}`], partOf(state.draft.case, "book"), key);
  const plain = (key, attributes) =>
    frame(slot(key).keys, words.book[key], plainInput(slot(key), attributes));
  const taken = (name) =>
    sections().some(
      (section) =>
        !Object.hasOwn(section.inputs ?? {}, name) &&
        formOf(section)?.fields.some((field) => field.name === name && takesShared(field)),
    );
  return [
    h("h2", { tabindex: -1 }, words.title_page),
    ["title", "subject", "organisation"].map((key) => wordingField(slot(key), words.book[key])),
    state.ship && wordingField(keySlot(["ship/name"], shipPart("ship"), "name"), words.book.ship),
    [plain("number"), plain("revision"), plain("date", { placeholder: words.date_hint })],
    logoField(slot("logo")),
    signaturesField(slot("signatures")),
    revisionsField(slot("revisions")),
    wordingField(slot("conclusion"), words.book.conclusion, "textarea"),
    others(
      Object.keys(sharedInputs()).filter((name) => !taken(name)),
      "shared",
      partOf(state.draft.case, "inputs"),
    ),
    h("p", { class: "hint" }, words.other_keys),
    h("div", { class: "tools" }, button(words.as_text, act("edit-source"), { id: "edit-source" })),
  ];
}

function tabs() {
  const tab = (index, text) => {
    const onclick = () => {
      show(index);
      document.dispatchEvent(new Event("section-chosen"));
    };
    return button([h("span", {}, text), h("span", { class: "state" })], onclick, {
      id: `tab/${index}`,
      title: text,
      "aria-current": index === state.shown && "true",
    });
  };
  return [
    tab(TITLE_PAGE, words.title_page),
    tab(FILES, words.files),
    sections().map((section, index) => tab(index, sectionTitle(section))),
    button(`+ ${words.add_section}`, act("add-section"), { id: "add-section" }),
  ];
}

let drawnFor;

/** Drawn again for the same section, the form keeps its focus, its place and its open groups. */
export async function drawForm() {
  const subject = sections()[state.shown] ?? `${state.draft.id} ${state.shown}`;
  const same = drawnFor === subject;
  const focused = document.activeElement;
  const opened = same ? [...$("form").querySelectorAll(".group[open]")].map((each) => each.id) : [];
  const top = same ? $("form").scrollTop : 0;
  drawnFor = subject;
  fill($("sections"), tabs());
  if (!same) $(`tab/${state.shown}`).scrollIntoView({ block: "nearest" });
  const form = { [TITLE_PAGE]: bookForm, [FILES]: () => filesForm(group) }[state.shown];
  fill($("form"), form ? form() : sectionForm(subject, state.shown));
  for (const id of opened) $(id)?.setAttribute("open", "");
  if (!focused.isConnected)
    ($(focused.id) ?? $("form").querySelector("h2")).focus({ preventScroll: true });
  await formReady();
  $("form").scrollTop = top;
}

export const formReady = () =>
  Promise.all([...$("form").querySelectorAll(".table-field")].map((each) => each.ready));
