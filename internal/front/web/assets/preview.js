// @ts-check
// What was understood of the files, and the menus by which to correct it.

/** @import {Control} from "./controls.js" */
/** @import {Sheet} from "./types.js" */
import { control, entriesOf, groupTick, oneOf, showInForce } from "./controls.js";
import { button, element, offer, onceButton, refill } from "./dom.js";
import { chooseFile } from "./files.js";
import { foldNotes, isGuess, noteBox } from "./notes.js";
import { act, fields, option, state } from "./state.js";

const BY_MENU = "The menu over each column says how it was understood: change any that is wrong.";
const AS_GRID = "It is read as a grid, with a row and a column for each person. If it is not one, change the kind of file.";

/** @type {Control[]} */
const controls = [];

export function buildPreview() {
  const direction = oneOf("direction", "The direction of ties", [
    { key: "", words: "Let netsway work it out" },
    { key: "directed", words: "Ties run one way", first: true },
    { key: "undirected", words: "Ties are mutual", first: true },
  ]);
  direction[0].box.querySelector(".field")?.prepend(html("label", { for: "direction" }, "The direction of ties"));
  const plain = [
    ...control("format", { choices: ["auto", "nominations", "csv", "matrix"] }),
    ...direction,
    ...control("nonresponse", { none: "as usual: listen to those who named them", when: () => state.preview?.survey ?? false }),
    ...control("missing"),
    ...control("scale"),
  ];
  const placed = ["nodes", ...plain.flatMap(({ box }) => box.dataset.fields?.split(" ") ?? [])];
  const rest = [...fields.values()].filter(({ key, reading }) => reading && !placed.includes(key))
    .flatMap(({ key }) => control(key, key === "column" ? { when: () => false } : {}));
  element("reading-form").append(...plain.map(({ box }) => box));
  element("reading-more").append(...rest.map(({ box }) => box));
  controls.push(...plain, ...rest);
}

export function showPreview() {
  const { preview } = state;
  const notes = preview?.notes ?? [];
  element("understood").textContent = preview ? preview.summary || "netsway needs your help to read this" : "Reading…";
  element("instance").textContent = preview?.instance ?? "";
  refill(element("reading-notes"), notes.filter((note) => !isGuess(note)).map((note) => noteBox(note, "mild")));
  foldNotes("guesses", "What netsway assumed", notes.filter(isGuess));
  const scrolls = [...element("sheets").querySelectorAll(".scroller")].map(({ scrollLeft }) => scrollLeft);
  refill(element("sheets"), preview?.sheets.map(sheetBox) ?? []);
  element("sheets").querySelectorAll(".scroller").forEach((scroller, i) => (scroller.scrollLeft = scrolls[i] ?? 0));
  refill(element("files"), fileButtons());
  for (const { sync } of controls) sync();
  showInForce(element("data"));
}

function fileButtons() {
  const worded = { class: "worded" };
  const network = state.preview?.sheets.find(({ key }) => key === "");
  const others = network?.parts.filter((name) => name !== network.part) ?? [];
  const people = option("nodes") !== undefined
    ? [onceButton(`Remove the table of people, ${option("nodes")}`, () => act({ do: "remove-file", key: "nodes" }), { id: "remove-people", ...worded })]
    : [button("Add a table of people, with costs, opinions or groups…", () => chooseFile("nodes"), { id: "add-people", ...worded }),
      ...(others.length > 0 ? [menu("Take the table of people from this file", [["", "Or take it from this file…"], ...others.map(plainly)], "", (name) => act({ do: "part", key: "nodes", name }))] : [])];
  return [...people, button("Give a corrected file…", () => chooseFile("ask"), { id: "correct", ...worded }),
    ...(state.opened?.spare ?? []).map((name) => onceButton(`Remove ${name}, which is not used`, () => act({ do: "remove-file", name }), worded))];
}

/** @type {(name: string) => [string, string]} */
const plainly = (name) => [name, name];

/** @type {(label: string, entries: [string, string][], chosen: string, choose: (value: string) => void, key?: string) => HTMLSelectElement} */
function menu(label, entries, chosen, choose, key = label) {
  const select = html("select", { "aria-label": label, "data-key": key });
  select.addEventListener("change", () => choose(select.value));
  return offer(select, entries, chosen);
}

/** @param {Sheet} sheet */
function sheetBox(sheet) {
  const { key, file, parts, part, columns, isGraph, weights, weight } = sheet;
  const field = (/** @type {string} */ label, /** @type {HTMLElement} */ select) => html("label", { class: "field" }, label, select);
  const choosePart = (/** @type {string} */ name) => act({ do: "part", key, name });
  const chooseWeight = (/** @type {string} */ name) => act({ do: "set", sets: name ? { weight_column: name } : { unweighted: true } });
  const about = isGraph ? "This is what the file says of its people." : "These are its first rows.";
  return html("section", { class: "sheet", "data-fields": "column" },
    html("h2", {}, html("bdi", {}, file), key ? " (the table of people)" : ""),
    ...(parts.length > 1 ? [field("The part to read", menu(`The part of ${file} to read`, [...(part ? [] : [/** @type {[string, string]} */ (["", "Choose one…"])]), ...parts.map(plainly)], part, choosePart, `${key} part`))] : []),
    ...(weights.length > 0 ? [field("Strength of the tie", menu("Strength of the tie", [["", "All the same"], ...weights.map(plainly)], weight, chooseWeight))] : []),
    ...(columns.length > 0 ? [
      html("p", { class: "aside" }, `${about} ${sheet.menu.length > 0 ? BY_MENU : AS_GRID}`),
      html("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": `The first rows of ${file}` }, tableOf(sheet)),
    ] : []));
}

/** @param {Sheet} sheet */
function tableOf({ key, columns, rows, menu: roles }) {
  const tint = (/** @type {number} */ i) => ({ class: columns[i].role ? "used" : "" });
  const menus = columns.map(({ heading, role, words }, column) => {
    const offered = roles.some(({ value }) => value === role) ? roles : [...roles, { value: role, words }];
    const select = menu(`What “${heading}” holds`, entriesOf(offered), role, (name) => act({ do: "point", key, column, name }), `${key} ${column}`);
    select.dataset.column = heading;
    return html("td", tint(column), select, ...(state.preview?.attributes.some(({ name }) => name === heading) ? [groupTick(heading)] : []));
  });
  return html("table", {},
    html("thead", {}, html("tr", {}, ...(roles.length > 0 ? menus : [])), html("tr", {}, ...columns.map(({ heading, question }, i) => html("th", { scope: "col", title: question || heading, ...tint(i) }, heading)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...columns.map((_, i) => html("td", tint(i), row[i] ?? ""))))));
}
