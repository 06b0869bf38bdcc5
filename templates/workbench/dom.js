// Making elements, and the page's words.

export const language = document.documentElement.lang;
export const LANGUAGES = { en: "English", ru: "Русский" };
export const words = JSON.parse(document.getElementById("wording").textContent);
export const $ = (id) => document.getElementById(id);

export function say(key, values = {}) {
  return words[key].replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);
}

/** `html` is only for markup that the server has escaped. Children that are strings stay text. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value == null) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "html") element.innerHTML = value;
    else if (name === "value" && tag === "textarea") element.value = value;
    else element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, ...element.childNodes, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function button(text, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, text);
}

export const tools = (...items) => h("div", { class: "tools" }, items);

/** `options` are pairs of value and label. */
export function select(attributes, options, chosen) {
  const option = ([value, label]) => h("option", { value, selected: value === chosen }, label);
  return h("select", attributes, options.map(option));
}

/** `then` is called for each file that is chosen. */
export function chooseFile(accept, then, multiple = false) {
  const input = h("input", { type: "file", accept, multiple });
  input.addEventListener("change", () => [...input.files].forEach((file) => then(file)));
  input.click();
}

/** The page's policy allows no style attribute, so the server sends each under another name. */
export function applyStyles(element) {
  for (const each of element.querySelectorAll("[data-style]"))
    each.style.cssText = each.getAttribute("data-style");
  return element;
}

export function announce(text) {
  $("live").textContent = text;
}

export function notify(content) {
  fill(
    $("alert"),
    content,
    button(words.close, () => fill($("alert"))),
  );
}

export function showError(error, where) {
  const message = h("span", { lang: error.lang, class: "error" }, error.message);
  if (where) fill(where, message);
  else notify(message);
}

/** A case's text is one string, or one for each language. */
export function localText(text) {
  return String((typeof text === "object" ? text[language] || text.en || text.ru : text) ?? "");
}
