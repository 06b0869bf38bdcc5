// Where a field's value stands in the case: in its section, or among the values that all share.

import { changed, formOf, sections, state } from "./state.js";

/** The names that the user has chosen to share, but has not yet filled in. */
const awaited = new WeakMap();

export const sharedInputs = () => state.draft.case.inputs ?? {};
export const isLink = (value) => typeof value?.from === "string";

/** One key of the object that `holder(true)` makes if need be. An empty value removes the key. */
export function keySlot(keys, holder, key) {
  return {
    keys,
    get: () => (Object.hasOwn(holder(false) ?? {}, key) ? holder(false)[key] : undefined),
    set(value) {
      if (value === undefined || value === "") delete holder(true)[key];
      else holder(true)[key] = value;
      changed();
    },
  };
}

export const partOf = (owner, key) => (make) => (make ? (owner[key] ??= {}) : owner[key]);

/** As in the engine, a shared value replaces a computed one only if no section has it as an input. */
export function takesShared(field) {
  const hasInput = (section) =>
    formOf(section)?.fields.some((each) => each.name === field.name && each.group !== "computed");
  return field.group !== "computed" || !sections().some(hasInput);
}

/** A table of the ship file. Once it is written to, the draft carries the file's content. */
export const shipPart = (key) => (make) => {
  const { draft, ship } = state;
  if (ship && make) (draft.contents ??= {})[ship.file] = ship.content;
  return partOf(ship?.content ?? {}, key)(make);
};

export function inputSlot(index, field) {
  const { name } = field;
  const keys = [`${index}/${name}`, `shared/${name}`];
  const own = keySlot(keys, partOf(sections()[index], "inputs"), name);
  const common = keySlot(keys, partOf(state.draft.case, "inputs"), name);
  const ships = keySlot(keys, shipPart("inputs"), name);
  if (!awaited.has(state.draft)) awaited.set(state.draft, new Set());
  const names = awaited.get(state.draft);
  const offered = takesShared(field) ? common.get() : undefined;
  const aboard = field.group === "computed" ? undefined : ships.get();
  const shared = own.get() === undefined && (offered !== undefined || names.has(name));
  // A ship file that a book carried as a copy has no folder for tables.
  const housed = state.ship?.folder !== null || !["table", "solid"].includes(field.kind);
  // A hull that is given in another way belongs to the ship too.
  const belongs = housed && (aboard !== undefined || (field.group === "hull" && state.ship !== null));
  const ofShip = own.get() === undefined && !shared && belongs;
  const folder = ofShip ? (state.ship.folder ?? "") : "";
  /** The ship's value, with its file named from the case's folder. */
  const landed = () => {
    const moved = (file) => (file.includes("\n") ? file : folder + file);
    if (!aboard || !["table", "solid"].includes(field.kind)) return structuredClone(aboard);
    if (typeof aboard === "string") return moved(aboard);
    return structuredClone(aboard.file ? { ...aboard, file: moved(aboard.file) } : aboard);
  };
  return {
    ...(shared ? common : ofShip ? ships : own),
    shared,
    ofShip,
    /** Whether it can go back to the ship file's value, and leave other sections as they show. */
    aboard: belongs && (shared || offered === undefined),
    /** Where the files that it names lie. */
    folder,
    /** What an emptied field falls back on. */
    fallback: ofShip ? undefined : shared ? aboard : (offered ?? aboard),
    share() {
      names.add(name);
      if (offered === undefined && !isLink(own.get())) common.set(ofShip ? landed() : own.get());
      own.set(undefined);
    },
    takeOwn() {
      names.delete(name);
      own.set(shared ? structuredClone(offered) : ofShip ? landed() : undefined);
    },
    takeShips() {
      names.delete(name);
      common.set(undefined);
      own.set(undefined);
    },
    link(from, theirs) {
      const source = sections()[from];
      const free = (id) => (sections().some((each) => each.id === id) ? free(`${id}_`) : id);
      source.id ||= free(`s${from + 1}`);
      own.set({ from: `${source.id}.${theirs}` });
    },
  };
}
