// @ts-check
// The question in plain words. Every option that these leave out is folded away beneath them,
// and a fold always says which of its settings are in force.

/** @import {Control} from "./controls.js" */
/** @import {Choice, Start} from "./types.js" */
import { also, control, entriesOf, itemWords, oneOf, quotas, showChips, showInForce, without } from "./controls.js";
import { element, offer } from "./dom.js";
import { fields, listOf, option, set, state } from "./state.js";

/** The plan always has its reasons and the simple rule. */
const NOT_OFFERED = ["explain", "baseline"];

/** @type {Control[]} */
const controls = [];

/** @type {(...parts: Control[][]) => HTMLElement[]} */
function boxes(...parts) {
  controls.push(...parts.flat());
  return parts.flat().map(({ box }) => box);
}

/** @type {(title: string, ...children: HTMLElement[]) => HTMLElement} */
const part = (title, ...children) => html("fieldset", {}, html("legend", {}, title), ...children);

/** @type {(title: string, ...children: HTMLElement[]) => HTMLElement} */
const fold = (title, ...children) => html("details", {}, html("summary", {}, title, html("span", { class: "in-force" })), ...children);

/** @param {Choice[]} variations */
function plainWords(variations) {
  const bare = { unlabelled: true };
  return [
    part("What may we do?", ...boxes(control("lever", bare), control("candidates", { none: "any two people" }))),
    part("What do we want?", ...boxes(control("objective", bare), control("threshold"), control("by"))),
    part("By when?", ...boxes(oneOf("when", "By when", [{ key: "", words: "In the long run" }, { key: "horizon", words: "By a deadline", first: 6 }]))),
    part("Within what?",
      ...boxes(oneOf("limit", "The kind of limit", [
        { key: "k", words: "A fixed number", first: 5 },
        { key: "budget", words: "A budget", first: 100 },
        { key: "goal", words: "The least that reaches a goal", first: 0.1 },
      ])),
      fold("Quotas and refusals", ...boxes(control("per", { none: "network as a whole" }), quotas(), control("accepts")))),
    part("Against whom?",
      ...boxes(
        oneOf("against", "Whom the opponent has", [
          { key: "opponent", words: "An opponent who has these people", wording: bare },
          { key: "opponent_top", words: "One who has the best-connected", first: 3, wording: { label: "How many" } },
          { key: "opponent_random", words: "One who has people at random", first: 3, wording: { label: "How many" } },
        ]),
        control("stubbornness")),
      fold("Their reply, and our people", ...boxes(control("reply"), control("ours")))),
    part("What if we are wrong?", ...boxes(control("hedge")), fold("Other assumptions to try", ...boxes(assumptions(variations)))),
  ];
}

/** The assumptions to vary, in place of the usual ones. @param {Choice[]} variations @returns {Control[]} */
function assumptions(variations) {
  const chips = html("div", { class: "chips" });
  const menu = html("select", { id: "option-vary", "aria-label": "An assumption to try" });
  const number = html("input", { id: "vary-number", type: "text", class: "number", "aria-label": "Its number" });
  const add = () => {
    number.hidden = !menu.value.includes("#");
    if (!menu.value || (!number.hidden && !number.value.trim())) return;
    also("vary", menu.value.replace("#", number.value.trim()));
    [menu.value, number.value, number.hidden] = ["", "", true];
  };
  offer(menu, [["", "Also try…"], ...entriesOf(variations)], "");
  for (const input of [menu, number]) input.addEventListener("change", add);
  add();
  const hint = html("small", {}, "With none chosen, netsway tries the usual ones.");
  const sync = () => showChips(chips, listOf(option("vary")), (item) => itemWords("vary", item), (item) => without("vary", item));
  return [{ box: html("div", { class: "field", "data-fields": "vary" }, chips, html("div", { class: "pair" }, menu, number), hint), sync }];
}

/** Whatever else a project's file sets can still be seen and cleared. @returns {Control[]} */
function leftovers() {
  const box = html("div", { class: "chips", id: "leftovers" });
  const keys = () => Object.keys(state.opened?.project.options ?? {}).filter((key) => !fields.has(key) || NOT_OFFERED.includes(key));
  return [{ box, sync: () => showChips(box, keys(), (key) => state.opened?.settings[key] ?? key, (key) => set(key, undefined)) }];
}

/** @param {Start} start */
export function buildQuestion({ variations }) {
  const form = element("question");
  form.addEventListener("submit", (event) => event.preventDefault());
  form.append(...plainWords(variations));
  const rest = [...fields.values()].filter(({ key, reading }) => !reading && !NOT_OFFERED.includes(key) && !form.querySelector(`[data-fields~="${key}"]`));
  const sections = [...new Set(rest.map(({ section }) => section))];
  form.append(fold("Advanced", ...sections.map((title) =>
    fold(title, ...boxes(...rest.filter(({ section }) => section === title).map(({ key }) => control(key)))))), ...boxes(leftovers()));

  const narrow = matchMedia("screen and (max-width: 56rem)"); // there the plan comes first
  const unfold = () => (/** @type {HTMLDetailsElement} */ (element("asking")).open = !narrow.matches);
  narrow.addEventListener("change", unfold);
  unfold();
}

export function syncQuestion() {
  for (const { sync } of controls) sync();
  showInForce(element("plan"));
}
