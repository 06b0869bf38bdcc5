// A solid's field: its file, and the unit, axes and half with which to read it.

import { button, chooseFile, h, language, select, showError, words } from "./dom.js";
import { controlOf, frame, hintsOf, labelOf, sourceChooser, valueField } from "./fields.js";
import { addFile, keyOf, upload, valueOf } from "./files.js";
import { isLink } from "./slots.js";
import { redraw } from "./state.js";

const UNITS = [["", "—"], ...["m", "mm", "cm", "ft", "in"].map((unit) => [unit, unit])];

export function solidField(field, slot, index) {
  if (isLink(slot.get())) return valueField(field, slot, index);
  const spec = () => {
    const value = slot.get() ?? "";
    if (typeof value === "object") return value;
    const [, file, unit] = String(value).match(/^(.*\S)\s*\[(\w+)\]$/) ?? [0, value, ""];
    return { file, unit };
  };
  const change = (more) => slot.set(valueOf({ ...spec(), ...more }));
  const refusal = h("p", { class: "error", role: "alert" });
  async function take(file) {
    try {
      const { name, data } = await upload(file);
      const replaced = spec().file && keyOf(slot.folder + spec().file);
      slot.set(addFile(name, data, replaced, slot.folder));
      redraw();
    } catch (error) {
      showError(error, refusal);
    }
  }
  const option = (label, control) => h("label", {}, `${label} `, control);
  const { file, unit = "", axes = "", half = false } = spec();
  const units = UNITS.some(([each]) => each === unit) ? UNITS : [...UNITS, [unit, unit]];
  // A bare number is in metres.
  const place = (axis) =>
    h("input", {
      value: String(spec().origin?.[axis] ?? "").replace(/^0 m$| m$/, ""),
      size: 4,
      placeholder: "0",
      "aria-label": `${words.solid_origin} ${"xyz"[axis]}`,
      oninput: ({ target }) => {
        const typed = target.value.trim() || "0";
        // As in any field, a comma is the decimal mark only in Russian.
        const figure = language === "ru" ? typed.replace(",", ".") : typed;
        const given = /\d$/.test(typed) ? `${figure} m` : typed;
        const origin = (spec().origin ?? Array(3).fill("0 m")).with(axis, given);
        change({ origin: origin.some((each) => each !== "0 m") ? origin : "" });
      },
    });
  const reading = file && [
    h("span", {}, file.includes("\n") ? "…" : file),
    option(
      words.solid_unit,
      select({ onchange: ({ target }) => change({ unit: target.value }) }, units, unit),
    ),
    option(
      words.solid_axes,
      h("input", {
        value: axes,
        size: 7,
        placeholder: "x,y,z",
        oninput: ({ target }) => change({ axes: target.value.trim() }),
      }),
    ),
    h("span", {}, words.solid_origin, [0, 1, 2].flatMap((axis) => [" ", place(axis)])),
    option(
      words.solid_half,
      h("input", {
        type: "checkbox",
        checked: half,
        onchange: ({ target }) => change({ half: target.checked || "" }),
      }),
    ),
    button(words.remove, () => (slot.set(undefined), redraw())),
  ];
  const uploader = button(words.upload, () => chooseFile(".stl,.obj,.gf", take), controlOf(slot));
  const tools = h("div", { class: "tools" }, uploader, reading || null);
  const controls = [sourceChooser(field, slot, index), tools, refusal];
  return frame(slot.keys, labelOf(field), controls, hintsOf(field), "stacked");
}
