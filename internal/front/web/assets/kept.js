// @ts-check
// Plans that were set aside, beside the present one. Their names and buttons follow the project
// at once, whatever becomes of their figures.

/** @import {Comparison, Fact, Kept} from "./types.js" */
import { button, element, onceButton, refill } from "./dom.js";
import { act, state } from "./state.js";

/** @type {Comparison | null} */
let comparison = null;
/** @type {Fact[]} */
let present = [];

/** @param {Comparison | null} latest */
export function knowComparison(latest) {
  comparison = latest;
  showKept();
}

/** @param {Fact[]} figures Of the present question's plan, if it has one. */
export function knowPresent(figures) {
  present = figures;
  showKept();
}

export function showKept() {
  const kept = state.opened?.project.kept ?? [];
  const table = /** @type {HTMLTableElement} */ (element("kept-table"));
  const [head, judged, asked] = [/** @type {HTMLElement} */ (table.tHead), ...table.tBodies];
  element("kept").hidden = kept.length === 0;
  const key = JSON.stringify(kept.map(({ id, name }) => [id, name]));
  if (head.dataset.shows !== key) refill(head, [html("tr", {}, html("td", {}), html("th", { scope: "col" }, "The plan above"), ...kept.map(heading))]);
  head.dataset.shows = key;
  refill(judged, rows([present, ...kept.map(({ id }) => comparison?.figures[id] ?? [])]));
  const differences = rows(["", ...kept.map(({ id }) => id)].map((id) => comparison?.differences[id] ?? []));
  const title = html("tr", {}, html("th", { scope: "rowgroup", colspan: kept.length + 2, class: "subheading" }, "Where the questions that they were made for differ"));
  refill(asked, differences.length > 0 ? [title, ...differences] : []);
}

/** @type {(columns: Fact[][]) => HTMLElement[]} */
const rows = (columns) => [...new Set(columns.flat().map(({ Name }) => Name))].map((name) =>
  html("tr", {}, html("th", { scope: "row" }, name), ...columns.map((facts) => html("td", {}, facts.find(({ Name }) => Name === name)?.Value ?? ""))));

/** @type {(plan: Kept) => HTMLElement} */
function heading({ id, name }) {
  const title = html("input", { type: "text", value: name, "aria-label": "The plan’s name", "data-key": `name ${id}` });
  title.addEventListener("change", () => act({ do: "rename", id, name: title.value }));
  return html("th", { scope: "col" }, html("div", { class: "field" }, title), html("span", { class: "buttons" },
    button("Go back to it", () => act({ do: "go-back", id }), { "aria-label": `Go back to ${name}`, "data-key": `back ${id}` }),
    onceButton("Discard", () => act({ do: "discard", id }), { "aria-label": `Discard ${name}`, "data-key": `discard ${id}` })));
}
