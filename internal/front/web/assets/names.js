// @ts-check
// The box in which a person's name is typed.

/** @import {Person} from "./types.js" */
import { button } from "./dom.js";

/** Those whom the page knows, who on a large network are not all. @type {Person[]} */
let people = [];
/** @type {Map<string, Person>} */
let withId = new Map();

/** @param {Person[]} known */
export function knowPeople(known) {
  [people, withId] = [known, new Map(known.map((person) => [person.id, person]))];
}

/** @type {(id: string) => string} */
export const nameFor = (id) => withId.get(id)?.name ?? id;

/** Returns the id of the one person who has a name, or else the text, for the server to look up. @param {string} text */
function idFor(text) {
  const named = withId.has(text) ? [] : people.filter(({ name }) => folded(name) === folded(text));
  return named.length === 1 ? named[0].id : text;
}

/**
 * Makes a box for each label, with suggestions, and buttons that hand over their ids. The boxes
 * are cleared once that has worked. Enter presses the button, if there is only one.
 * @type {(labels: string[], uses: Record<string, (ids: string[]) => Promise<boolean>>, id: string) => HTMLElement}
 */
export function nameBoxes(labels, uses, id) {
  const list = html("datalist", { id: `${id}-list` });
  /** @type {HTMLInputElement[]} */
  const inputs = labels.map((label, i) => html("input", { id: i === 0 ? id : `${id}-${i}`, type: "text", list: list.id, placeholder: label, "aria-label": label, autocomplete: "off" }));
  const buttons = Object.entries(uses).map(([words, use]) => button(words, async () => {
    const texts = inputs.map((input) => input.value.trim());
    if (texts.includes("")) return inputs[texts.indexOf("")].focus();
    if (await use(texts.map(idFor))) inputs.forEach((input, i) => input.value.trim() === texts[i] && (input.value = ""));
  }, { class: "worded", id: `${id}-${words.toLowerCase()}` }));
  for (const input of inputs) {
    input.addEventListener("input", () => list.replaceChildren(...suggestions(folded(input.value.trim()))));
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      if (buttons.length === 1) buttons[0].click();
    });
  }
  return html("div", { class: "names" }, ...inputs, list, html("span", { class: "buttons" }, ...buttons));
}

/** @type {(query: string) => HTMLElement[]} */
function suggestions(query) {
  const found = query ? people.filter(({ id, name }) => folded(name).includes(query) || folded(id).startsWith(query)) : [];
  // A browser shows only what holds the typed text, so the label has the plain spelling too.
  return found.slice(0, 12).map(({ id, name }) => html("option", { value: id }, name.toLowerCase().includes(query) ? name : `${name} (${folded(name)})`));
}
