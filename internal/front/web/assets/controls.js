// @ts-check
// A control for each kind of option. Each is made once, and then kept in step with the project.

/** @import {Choice, Field} from "./types.js" */
import { button, offer, onceButton, refill, same, tick } from "./dom.js";
import { chooseFile } from "./files.js";
import { nameBoxes, nameFor } from "./names.js";
import { act, fields, listOf, option, set, state } from "./state.js";

/**
 * @typedef {{box: HTMLElement, sync: () => void}} Control
 * @typedef {object} Wording
 * @property {string} [label]
 * @property {boolean} [unlabelled] The label is only for a screen reader.
 * @property {string[]} [choices] The ones to offer, in order.
 * @property {string} [none] What no choice means.
 * @property {() => boolean} [when] It shows only then, or while it is set.
 */

const attributes = () => state.preview?.attributes ?? [];

/** @type {(choices: Choice[]) => [string, string][]} */
export const entriesOf = (choices) => choices.map(({ value, words }) => [value, words]);

/** @type {(key: string, wording?: Wording) => Control[]} Empty if the server has no such option. */
export function control(key, wording = {}) {
  const field = fields.get(key);
  if (!field) return [];
  const id = `option-${key}`;
  const input = inputFor(field, id, wording);
  const label = html("label", { for: id, class: wording.unlabelled ? "unseen" : "" }, wording.label ?? field.label);
  if (field.kind === "switch") label.prepend(input.box);
  const short = ["whole", "number"].includes(field.kind) && !wording.unlabelled;
  const box = html("div", { class: short ? "field inline" : "field", "data-fields": key }, label, ...(field.kind === "switch" ? [] : [input.box]));
  if (field.hint) {
    box.append(html("small", { id: `${id}-hint` }, field.hint));
    box.querySelector(`#${id}`)?.setAttribute("aria-describedby", `${id}-hint`);
  }
  const sync = () => {
    const idle = state.opened?.idle.includes(key) || (["by", "per"].includes(key) && attributes().length === 0);
    box.hidden = option(key) === undefined && (idle || wording.when?.() === false);
    input.sync();
  };
  return [{ box, sync }];
}

/** @type {(field: Field, id: string, wording: Wording) => Control} */
function inputFor(field, id, wording) {
  if (field.key === "by" || field.key === "per") return columnChoice(field, id, wording);
  if (field.key === "missing" || field.key === "where") return byColumn(field, id);
  if (field.kind === "switch") return checkbox(field, id);
  if (field.kind === "file") return fileChoice(field, id, wording);
  if (field.kind === "choice" || (field.kind === "text" && field.choices.length > 1)) return choice(field, id, wording);
  if (field.kind === "nodes") return names(field, id);
  if (field.kind === "mapping") return mapping(field);
  return textBox(field, id);
}

/** @type {(field: Field, id: string) => Control} */
function checkbox({ key }, id) {
  const box = html("input", { id, type: "checkbox" });
  box.addEventListener("change", () => set(key, box.checked));
  return { box, sync: () => (box.checked = option(key) === true) };
}

/** A box that shows a value, but leaves alone what is being typed. @type {(id: string, value: () => string, change: (text: string) => void) => Control} */
function typed(id, value, change) {
  const box = html("input", { id, type: "text", autocomplete: "off" });
  let typing = false;
  box.addEventListener("input", () => (typing = true));
  box.addEventListener("blur", () => (typing = false));
  box.addEventListener("change", () => {
    typing = false;
    change(box.value.trim());
  });
  return { box, sync: () => typing || box.value === value() || (box.value = value()) };
}

/** The server checks what is typed, and says what is wrong with it. @type {(field: Field, id: string) => Control} */
function textBox({ key, kind, default: usual }, id) {
  const numeric = ["whole", "number"].includes(kind);
  const made = typed(id, () => listOf(option(key)).join(","), (text) => set(key, numeric ? text.replace("−", "-").replace(/^(-?0),(\d+)$/, "$1.$2") : text));
  if (/^[\d.]+$/.test(usual)) made.box.setAttribute("placeholder", usual);
  if (kind === "whole") made.box.inputMode = "numeric";
  return made;
}

/** @type {(field: Field, id: string, wording: Wording) => Control} */
function choice({ key, choices, default: usual }, id, wording) {
  const box = html("select", { id });
  const none = choices.some(({ value }) => value === usual) ? usual : "";
  box.addEventListener("change", () => set(key, box.value === none ? undefined : box.value));
  const sync = () => {
    const chosen = String(option(key) ?? none);
    const entries = entriesOf(choices.filter(({ value }) => value === chosen || (wording.choices?.includes(value) ?? true)));
    entries.sort(([a], [b]) => Number(b === none) - Number(a === none));
    if (key === "method") entries.push(...attributes().map(({ name }) => /** @type {[string, string]} */ ([`rank:${name}`, `Rank by “${name}”`])));
    offer(box, none ? entries : [["", wording.none ?? "as usual"], ...entries], chosen);
  };
  return { box, sync };
}

/** @type {(field: Field, id: string, wording: Wording) => Control} */
function fileChoice(field, id, wording) {
  const menu = choice(field, id, wording);
  return { box: html("div", { class: "pair" }, menu.box, button("From a file…", () => chooseFile(field.key), { class: "worded" })), sync: menu.sync };
}

/** @type {(field: Field, id: string, wording: Wording) => Control} */
function columnChoice({ key, kind }, id, wording) {
  const [menu, chips] = [html("select", { id }), html("div", { class: "chips" })];
  const many = kind === "texts";
  menu.addEventListener("change", () => {
    const { value } = menu;
    set(key, many ? (/** @type {unknown} */ old) => [...listOf(old), value] : value);
  });
  const sync = () => {
    const chosen = many ? listOf(option(key)) : [];
    /** @type {[string, string][]} */
    const columns = attributes().filter(({ name }) => !chosen.includes(name)).map(({ name, groups }) => [name, `${name} (${counted(groups, "group")})`]);
    offer(menu, [["", chosen.length > 0 ? "and also by…" : wording.none ?? "none"], ...columns], many ? "" : option(key) ?? "");
    showChips(chips, chosen, String, (item) => without(key, item));
  };
  return { box: html("div", {}, chips, menu), sync };
}

/** The box that looks at the groups of a column. @param {string} heading */
export const groupTick = (heading) =>
  tick("Look at its groups", listOf(option("by")).includes(heading), (on) => (on ? also("by", heading) : without("by", heading)), `by ${heading}`);

/** @type {(key: string, item: unknown) => Promise<boolean>} */
export const also = (key, item) => set(key, (/** @type {unknown} */ old) => [...listOf(old).filter((other) => !same(other, item)), item]);

/** @type {(key: string, item: unknown) => Promise<boolean>} */
export const without = (key, item) => set(key, (/** @type {unknown} */ old) => listOf(old).filter((other) => !same(other, item)));

/**
 * Shows items, each as a button that takes it out.
 * @template T
 * @param {HTMLElement} box
 * @param {T[]} items
 * @param {(item: T) => string} word
 * @param {(item: T) => unknown} remove
 */
export function showChips(box, items, word, remove) {
  refill(box, items.map((item) => onceButton(`${word(item)} ×`, () => remove(item), { "aria-label": `Take out ${word(item)}`, "data-key": JSON.stringify(item) })));
}

/** Words an item of an option's list. @type {(key: string, item: unknown) => string} */
export const itemWords = (key, item) => state.opened?.settings[`${key}=${item}`] ?? String(item);

/** @type {(field: Field, id: string) => Control} */
function names({ key }, id) {
  const chips = html("div", { class: "chips" });
  const add = nameBoxes(["Type a name"], { Add: ([who]) => act({ do: "list", key, who, on: true }) }, id);
  add.querySelector("input")?.removeAttribute("aria-label"); // it has the field's
  const sync = () => showChips(chips, listOf(option(key)), (name) => (typeof name === "object" ? name.file : nameFor(String(name))), (name) => without(key, name));
  return { box: html("div", {}, chips, add), sync };
}

/** Roles are given in the tables. Here each can be seen, and taken away. @param {Field} field @returns {Control} */
function mapping({ key, choices }) {
  const box = html("div", { class: "chips" });
  /** @type {(entry: [string, unknown]) => string} */
  const word = ([role, heading]) => `${choices.find(({ value }) => value === role)?.words ?? role}: ${heading || "no column"}`;
  return { box, sync: () => showChips(box, Object.entries(option(key) ?? {}), word, ([role]) => set(key, (/** @type {object} */ old) => ({ ...old, [role]: undefined }))) };
}

/** A list whose items are each a heading and a text. Codes may also be for every column. @type {(field: Field, id: string) => Control} */
function byColumn({ key, label }, id) {
  const isForOne = (/** @type {unknown} */ item) => String(item).includes("=");
  const general = key === "missing" ? [typed(id, () => listOf(option(key)).filter((item) => !isForOne(item)).join(","),
    (text) => set(key, (/** @type {unknown} */ old) => [...(text ? [text] : []), ...listOf(old).filter(isForOne)]))] : [];
  const chips = html("div", { class: "chips" });
  const column = html("select", { id: general.length > 0 ? `${id}-column` : id, "aria-label": `${label}: the column` });
  const text = html("input", { type: "text", id: `${id}-value`, placeholder: general.length > 0 ? "these codes" : "has this entry", "aria-label": `${label}: what it holds` });
  const add = () => {
    if (!column.value || !text.value.trim()) return;
    also(key, `${column.value}=${text.value.trim()}`);
    column.value = text.value = "";
  };
  for (const part of [column, text]) part.addEventListener("change", add);
  const sync = () => {
    general[0]?.sync();
    const headings = new Set(state.preview?.sheets.flatMap((sheet) => sheet.columns.map(({ heading }) => heading)));
    offer(column, [["", general.length > 0 ? "in one column…" : "the column…"], ...[...headings].map((heading) => /** @type {[string, string]} */ ([heading, heading]))], column.value);
    showChips(chips, listOf(option(key)).filter(isForOne), (item) => itemWords(key, item), (item) => without(key, item));
  };
  return { box: html("div", { class: "stack" }, ...general.map(({ box }) => box), chips, html("div", { class: "pair" }, column, text)), sync };
}

/**
 * A choice in words among options of which one at most is set, and the field of the chosen one.
 * A key of "" stands for none of them.
 * @type {(id: string, label: string, ways: {key: string, words: string, first?: any, wording?: Wording}[]) => Control[]}
 */
export function oneOf(id, label, ways) {
  const select = html("select", { id, "aria-label": label });
  const parts = ways.map(({ key, wording, first }) => (first === true ? [] : control(key, wording)));
  const box = html("div", { "data-fields": ways.map(({ key }) => key).join(" ") }, html("div", { class: "field" }, select), ...parts.flat().map((part) => part.box));
  select.addEventListener("change", () => {
    const { key, first } = ways[select.selectedIndex];
    act({ do: "set", sets: { ...Object.fromEntries(ways.filter((way) => way.key).map((way) => [way.key, null])), ...(first === undefined ? {} : { [key]: first }) } });
  });
  const sync = () => {
    const chosen = ways.find(({ key }) => option(key) !== undefined) ?? ways[0];
    offer(select, ways.map(({ key, words }) => [key, words]), chosen.key);
    parts.forEach((part, i) => part.forEach((one) => {
      one.sync();
      one.box.hidden = ways[i] !== chosen && option(ways[i].key) === undefined;
    }));
  };
  return [{ box, sync }];
}

/** The quotas, each of which the request writes as COLUMN=VALUE:N. @returns {Control[]} */
export function quotas() {
  const keys = ["at_least", "at_most"];
  const way = offer(html("select", { "aria-label": "At least or at most" }), keys.map((key) => [key, fields.get(key)?.label ?? key]), keys[0]);
  const count = html("input", { id: "quota-count", type: "text", class: "number", inputmode: "numeric", value: "1", "aria-label": "How many" });
  const group = html("select", { id: "quota-group", "aria-label": "From which group" });
  const add = button("Add", () => also(way.value, `${group.value}:${count.value.trim()}`), { id: "add-quota", class: "worded" });
  const chips = keys.map(() => html("div", { class: "chips" }));
  const entry = html("div", {}, html("div", { class: "pair field" }, way, count), html("div", { class: "pair" }, group, add));
  const lack = html("small", {}, "For a quota, your data needs a column of groups, such as village or sex.");
  const sync = () => {
    const groups = attributes().flatMap(({ name, values }) => values.map((value) => /** @type {[string, string]} */ ([`${name}=${value}`, `whose ${name} is ${value}`])));
    if (groups.length > 0) offer(group, groups, groups.some(([value]) => value === group.value) ? group.value : groups[0][0]);
    [entry.hidden, lack.hidden] = [groups.length === 0, groups.length > 0];
    keys.forEach((key, i) => showChips(chips[i], listOf(option(key)), (quota) => `${fields.get(key)?.label} ${itemWords(key, quota)}`, (quota) => without(key, quota)));
  };
  return [{ box: html("div", { class: "field", "data-fields": keys.join(" ") }, ...chips, entry, lack), sync }];
}

/** Has each fold under an element say, beside its title, which of its settings are in force. @param {HTMLElement} within */
export function showInForce(within) {
  for (const fold of within.querySelectorAll("details")) {
    const keys = new Set([...fold.querySelectorAll("[data-fields]")].flatMap((field) => field.getAttribute("data-fields")?.split(" ") ?? []));
    const line = fold.querySelector(":scope > summary > .in-force");
    if (line) line.textContent = [...keys].flatMap((key) => state.opened?.settings[key] ?? []).join(" · ");
  }
}
