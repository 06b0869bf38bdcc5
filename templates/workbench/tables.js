// A table's field: pasted, uploaded or typed.

import { toBase64 } from "./api.js";
import { isFaithful, parse, separatorOf, write } from "./delimited.js";
import { button, chooseFile, fill, h, say, select, showError, tools, words } from "./dom.js";
import {
  asText,
  controlOf,
  frame,
  hintsOf,
  labelOf,
  linkedValue,
  sourceChooser,
} from "./fields.js";
import { addFile, contentOf, keyOf, sourceOf, upload, valueOf } from "./files.js";
import { grid } from "./grid.js";
import { isLink } from "./slots.js";
import { changed, state } from "./state.js";

const header = (column) =>
  column.units.length ? `${column.name} [${column.units[0][1]}]` : column.name;

function legend(field, open) {
  const about = (column) => [
    labelOf(column),
    !column.required && h("i", {}, ` (${words.optional_column})`),
    column.choices.length > 0 &&
      h(
        "p",
        {},
        column.choices
          .map(([key, label]) => (key === label ? key : `${key} – ${label}`))
          .join("; "),
      ),
    hintsOf(column),
  ];
  const row = (column) => [h("dt", {}, header(column)), h("dd", {}, about(column))];
  return h(
    "details",
    { open },
    h("summary", {}, words.columns),
    h("dl", {}, field.columns.map(row)),
  );
}

export function tableField(field, slot, index) {
  const control = controlOf(slot);
  const body = h("div", { class: "table-body" });
  const refusal = h("p", { class: "error", role: "alert" });
  const controls = [sourceChooser(field, slot, index), body, refusal];
  const element = frame(
    slot.keys,
    labelOf(field),
    controls,
    [hintsOf(field), legend(field, slot.get() === undefined && field.group === "required")],
    "stacked table-field",
  );
  const { folder = "" } = slot;
  const source = () => sourceOf(slot.get());
  const fileKey = () => typeof source().file === "string" && keyOf(folder + source().file);
  const change = (more) => slot.set(valueOf({ ...source(), ...more }));
  const refocus = async (view) => {
    await draw(view);
    element.querySelector("[data-control]")?.focus();
  };

  async function take(file) {
    try {
      const { name, data } = await upload(file);
      await contentOf(data);
      // How the last file was to be read says nothing of this one.
      slot.set(addFile(name, data, fileKey(), folder));
      await refocus();
    } catch (error) {
      showError(error, refusal);
    }
  }

  function setText(text) {
    const key = fileKey();
    if (!text.trim()) return slot.set(undefined);
    if (source().file?.includes?.("\n"))
      return change({ file: text.includes("\n") ? text : `${text}\n` });
    const name = `${field.name}.${separatorOf(text) === "\t" ? "tsv" : "csv"}`;
    if (!key) return slot.set(addFile(name, toBase64(text), null, folder));
    state.draft.files[key] = toBase64(text);
    if (source().encoding) change({ encoding: "" });
    else changed();
    // Two fields may read one file, each its own range.
    for (const other of document.querySelectorAll(".table-field")) {
      if (other !== element) other.fileChanged(key);
    }
  }

  const uploader = (attributes) =>
    button(words.upload, () => chooseFile(".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods", take), attributes);
  const clearer = () =>
    button(words.clear, () => confirm(words.clear_sure) && (slot.set(undefined), refocus()));
  const option = (label, chooser) => h("label", {}, `${label} `, chooser);
  const decimalMark = () =>
    option(
      words.decimal,
      select(
        { onchange: ({ target }) => change({ decimal: target.value }) },
        [
          ["", words.automatic],
          [".", "1.5"],
          [",", "1,5"],
        ],
        source().decimal,
      ),
    );

  function textView(text) {
    const area = h("textarea", {
      ...control,
      value: text,
      rows: text ? 10 : 3,
      wrap: text && "off",
      spellcheck: "false",
      placeholder: words.paste_here,
    });
    area.oninput = (event) => {
      setText(area.value);
      if (!text && event.inputType === "insertFromPaste") refocus();
    };
    const asGrid = () => {
      const headers = field.columns
        .filter((column) => column.required || field.name !== "rows")
        .map(header);
      if (!area.value.trim()) setText(write([headers, headers.map(() => "")], "\t"));
      refocus();
    };
    const note =
      slot.fallback !== undefined &&
      h("p", { class: "hint" }, say("falls_back", { value: asText(slot.fallback) }));
    return [
      area,
      note,
      tools(uploader(), button(text ? words.as_cells : words.type_in, asGrid), text && clearer()),
    ];
  }

  function cellView(text) {
    const separator = separatorOf(text);
    const rows = parse(text, separator);
    if (!isFaithful(text, rows, separator)) return textView(text);
    const cells = grid(rows, control, () => setText(write(rows, separator)));
    const asText = button(words.table_text, () => refocus(write(rows, separator)));
    return [cells.element, tools(cells.buttons, asText, uploader(), clearer(), decimalMark())];
  }

  /** Rows that are written in the case itself. */
  function listView(list) {
    const names = [...new Set(list.flatMap(Object.keys))];
    const rows = [names, ...list.map((row) => names.map((name) => asText(row[name])))];
    const entries = (row) =>
      rows[0].map((name, c) => [name, row[c]]).filter(([name, cell]) => name && cell);
    const cells = grid(
      rows,
      control,
      () => slot.set(rows.slice(1).map((row) => Object.fromEntries(entries(row)))),
      0,
    );
    return [cells.element, tools(cells.buttons, uploader(), clearer())];
  }

  function workbookView(sheets) {
    const { sheet = "", range = "" } = source();
    const titles = [...new Set([...sheets, String(sheet)])]
      .filter(Boolean)
      .map((title) => [title, title]);
    const chooser = select(
      {
        ...control,
        "aria-label": `${field.label}: ${words.sheet}`,
        onchange: ({ target }) => change({ sheet: target.value }),
      },
      [["", words.automatic], ...titles],
      String(sheet),
    );
    const cells = h("input", {
      value: range,
      size: 8,
      placeholder: "A3:F40",
      oninput: ({ target }) => change({ range: target.value.trim() }),
    });
    return tools(option(words.sheet, chooser), option(words.cells, cells), uploader(), clearer());
  }

  async function view() {
    const value = slot.get();
    if (value === undefined) return textView("");
    if (isLink(value)) return linkedValue(slot);
    if (Array.isArray(value)) return listView(value);
    if (source().file?.includes?.("\n")) return cellView(source().file);
    const name = h("p", { class: "file-name" }, asText(source().file ?? value));
    const content =
      fileKey() &&
      (await contentOf(state.draft.files[fileKey()], source().encoding).catch(() => null));
    if (!content) return [name, tools(uploader(control), clearer())];
    return [name, content.sheets ? workbookView(content.sheets) : cellView(content.text)];
  }

  async function draw(text) {
    fill(refusal);
    fill(body, text ? textView(text) : await view());
    element.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  element.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length || /\.pdf$/i.test(event.dataTransfer.files[0].name))
      return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
  element.fileChanged = (key) => key === fileKey() && draw();
  element.ready = draw();
  return element;
}
