// The form of the case's files: rule files, the ship file, and all the rest.

import { fromBase64, postDraft, toBase64 } from "./api.js";
import { button, chooseFile, h, say, showError, tools, words } from "./dom.js";
import { frame, idOf } from "./fields.js";
import { addFile, keyOf, upload } from "./files.js";
import { addSection, changed, formsOutdated, loadForms, state } from "./state.js";

const EDITABLE = /\.(toml|csv|tsv|txt|obj|gf|svg|html|css)$/i;
const MOST_EDITED = 2 ** 20;

const ruleFiles = () => [state.draft.case.rules ?? []].flat();
const edit = (change) => async (given) => {
  try {
    await change(given);
    changed();
    await loadForms();
  } catch (error) {
    showError(error);
  }
};

function put(key, data) {
  state.draft.files[key] = data;
  delete state.draft.contents?.[key];
}

/** Returns the file's name in the case. */
export function addRules(name, data) {
  const key = addFile(name, data);
  state.draft.case.rules = [...ruleFiles(), key];
  return key;
}

/** A file that the case names and lacks takes its place by its name alone. */
async function supply(file, folder = "") {
  const { name, data } = await upload(file);
  put(folder + name, data);
  return folder + name;
}

function editor(key, open) {
  const area = h("textarea", {
    id: idOf(`file/${key}`),
    class: "code",
    rows: 18,
    wrap: "off",
    spellcheck: "false",
    readonly: true,
    "data-control": true,
    oninput: () => (put(key, toBase64(area.value)), changed(), formsOutdated()),
  });
  const load = async () => {
    area.value = (await (await postDraft("text", state.draft, { file: key })).json()).text;
    area.readOnly = false;
  };
  const fold = h("details", { class: "editor", open }, h("summary", {}, words.edit_text), area);
  fold.addEventListener("toggle", () => load().catch(showError), { once: true });
  return fold;
}

function fileField(name, more = [], open = false) {
  const key = keyOf(name) ?? name;
  const data = state.draft.files[key];
  const replace = edit(async (file) => put(key, (await upload(file)).data));
  const save = async () => {
    const changedHere = state.draft.contents?.[key];
    const text = changedHere && (await (await postDraft("text", state.draft, { file: key })).json());
    const href = URL.createObjectURL(new Blob([text ? text.text : fromBase64(state.draft.files[key])]));
    h("a", { href, download: key.split("/").at(-1) }).click();
  };
  const controls = [
    tools(
      data !== undefined && button(words.download, save),
      !key.startsWith("../") && button(words.replace, () => chooseFile("", replace)),
      more,
    ),
    EDITABLE.test(key) && data?.length < MOST_EDITED && editor(key, open),
  ];
  return frame([`file/${key}`], key, controls, [], "stacked file");
}

function rulesField(name, index, all) {
  const use = async () => {
    await loadForms(false);
    const own = state.ownMethods.find(({ file }) => keyOf(file) === keyOf(name));
    if (own) await addSection({ method: own.id });
    else showError(new Error(words.mend_rules));
  };
  const remove = edit(() => {
    if (!confirm(say("remove_file_sure", { name }))) return;
    state.draft.case.rules = all.toSpliced(index, 1);
    delete state.draft.files[keyOf(name)];
  });
  const more = [button(words.use_rules, use), button(words.remove, remove)];
  return fileField(name, more, index === all.length - 1);
}

export function filesForm(group) {
  const { draft, ship } = state;
  const uploadRules = edit(async (file) => {
    const { name, data } = await upload(file);
    addRules(name, data);
  });
  const newRules = edit(() => addRules("rules.toml", toBase64(words.rules_template)));
  const uploadShip = edit(async (file) => (draft.case.ship = await supply(file, "ship/")));
  const dropShip = edit(() => confirm(say("remove_file_sure", { name: ship.file })) && delete draft.case.ship);
  const adder = (folder) => () => chooseFile("", edit((file) => supply(file, folder)), true);
  const listed = [draft.name, ship?.file, ...[...ruleFiles(), String(draft.case.ship)].map(keyOf)];
  const shipFile = ship?.file ?? (draft.case.ship && keyOf(String(draft.case.ship)));
  const others = Object.keys(draft.files).filter((key) => !listed.includes(key));
  const buttons = (key, ...items) => frame([`file/@${key}`], "", tools(items), [], "stacked");
  return [
    h("h2", { tabindex: -1 }, words.files),
    group("rules", [
      ruleFiles().map(rulesField),
      buttons(
        "rules",
        button(words.new_rules, newRules, { id: "new-rules" }),
        button(words.upload, () => chooseFile(".toml", uploadRules), { id: "upload-rules" }),
      ),
    ]),
    group("ship", [
      shipFile && fileField(shipFile, ship && button(words.remove, dropShip)),
      buttons(
        "ship",
        !shipFile && button(words.upload, () => chooseFile(".toml", uploadShip)),
        typeof ship?.folder === "string" && button(words.add_ship_files, adder(ship.folder)),
      ),
    ]),
    group("files", [
      others.toSorted().map((key) => fileField(key)),
      tools(button(words.add_files, adder(""))),
    ]),
  ];
}
