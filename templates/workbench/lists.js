// Fields for what a book prints beside its calculation: signatures, revisions, pictures, the logo.

import { button, chooseFile, h, showError, words } from "./dom.js";
import { controlOf, frame, plainInput, wordingBoxes } from "./fields.js";
import { addFile, keyOf, upload } from "./files.js";
import { keySlot } from "./slots.js";
import { redraw, state } from "./state.js";

const TYPES = { png: "png", jpg: "jpeg", jpeg: "jpeg", svg: "svg+xml" };
const entriesOf = (slot) => (Array.isArray(slot.get()) ? slot.get() : []);
const replace = (slot, value) => (slot.set(value), redraw());

/** The cursor goes to the new entry's first empty box. */
function append(slot, entry) {
  replace(slot, [...entriesOf(slot), entry]);
  const row = `[id^="field/${slot.keys[0]}/${entriesOf(slot).length - 1}/"]:is(input, textarea)`;
  [...document.querySelectorAll(row)].find((box) => !box.value)?.focus();
}

/** `cells(entry, cell)` gives an entry's controls; `cell(key)` is the labelled box of one key. */
function listField(slot, label, cells, adder) {
  const row = (entry, index) => {
    const cell = (key, attributes) => {
      const own = keySlot([`${slot.keys[0]}/${index}/${key}`], () => entry, key);
      const box = attributes ? plainInput(own, attributes) : wordingBoxes(own, words.entry[key]);
      const caption = h("label", { for: controlOf(own).id }, words.entry[key]);
      return h("div", { class: `cell ${key}` }, caption, box);
    };
    const rest = entriesOf(slot).toSpliced(index, 1);
    const remover = button("×", () => replace(slot, rest.length ? rest : undefined), {
      class: "close",
      "aria-label": `${words.remove}: ${label}, ${index + 1}`,
    });
    return h("div", { class: "entry" }, cells(entry, cell), remover);
  };
  const controls = [entriesOf(slot).map(row), h("div", { class: "tools" }, adder)];
  return frame(slot.keys, label, controls, [], "stacked");
}

const adding = (slot, text, action) => button(text, action, { ...controlOf(slot), "aria-label": text });

export function signaturesField(slot) {
  const next = () => append(slot, { role: words.roles[entriesOf(slot).length] ?? "" });
  const cells = (_, cell) => [cell("role"), cell("name")];
  return listField(slot, words.book.signatures, cells, adding(slot, words.add_signature, next));
}

export function revisionsField(slot) {
  const next = () => {
    const current = state.draft.case.book?.revision ?? "";
    const listed = entriesOf(slot).some((each) => each.revision === current);
    append(slot, { revision: listed ? "" : current });
  };
  const cells = (_, cell) => [
    cell("revision", {}),
    cell("date", { placeholder: words.date_hint }),
    cell("description"),
  ];
  return listField(slot, words.book.revisions, cells, adding(slot, words.add_revision, next));
}

function thumbnail(file) {
  const data = typeof file === "string" && state.draft.files[keyOf(file)];
  const type = TYPES[String(file).split(".").at(-1).toLowerCase()];
  return data && type
    ? h("img", { class: "thumbnail", src: `data:image/${type};base64,${data}`, alt: file })
    : h("span", { class: "file-name" }, String(file));
}

const choosePicture = (then) => () =>
  chooseFile(".png,.jpg,.jpeg,.svg", (file) =>
    upload(file).then(({ name, data }) => then(addFile(name, data)), showError),
  );

export function picturesField(slot) {
  const choose = choosePicture((file) => append(slot, { file }));
  const cells = (entry, cell) => [thumbnail(entry.file), cell("caption")];
  return listField(slot, words.pictures, cells, adding(slot, words.add_picture, choose));
}

export function logoField(slot) {
  const choose = choosePicture((file) => replace(slot, file));
  const tools = h(
    "div",
    { class: "tools" },
    slot.get() && thumbnail(slot.get()),
    button(words.upload, choose, controlOf(slot)),
    slot.get() && button(words.remove, () => replace(slot, undefined)),
  );
  return frame(slot.keys, words.book.logo, tools, [], "stacked");
}
