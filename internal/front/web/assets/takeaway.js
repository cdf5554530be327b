// @ts-check
// The files and recipes to take away.

/** @import {Answer} from "./types.js" */
import { announce, button, element, refill, tick, tile } from "./dom.js";
import { call, Trouble } from "./server.js";
import { act, inTurn, load, state } from "./state.js";
import { busyWith, work } from "./work.js";

/** @typedef {{name: string, content: Blob}} Saved */

const DOWNLOADS = [
  ["field-list", "Field list for Excel", "Whom to ask, group by group, with the reason, a stand-in and the answers so far."],
  ["report", "Report", "One page with the whole answer. It opens offline, and holds people’s names."],
  ["anonymous", "Report without names", "For those outside the team. The ties remain, and may still tell who is who."],
  ["drawing.pdf", "Picture", "The network with the plan marked on it, to print."],
  ["everyone", "Everyone, for Excel", "Each person’s opinion before and after the plan."],
  ["project", "Project", "Your data, answers, question and kept plans, for a colleague or as a backup."],
];

const OTHER_FORMATS = [["field-list.csv", "the field list as CSV"], ["drawing.png", "the picture as PNG"], ["drawing.svg", "the picture as SVG"]];

/** A project that is not saved, held here in case netsway stops too. @type {{version: string, file?: Saved}} */
let spare = { version: "" };

export function holdUnsaved() {
  const { unsaved, version = "" } = state.opened ?? {};
  if (!unsaved || spare.version === version) return;
  const copy = (spare = { ...spare, version });
  busyWith(call("download", { version, kind: "project" }, {}, { file: (saved) => (copy.file = saved) })).catch(() => {}); // the last copy stays
}

/** @param {Saved} saved */
function file({ name, content }) {
  download(name, content);
  announce(`Downloaded ${name}`);
}

/** A file has every answer so far, whichever tab recorded it. @param {string} kind */
export async function save(kind) {
  if (!(await inTurn(() => load(state.opened?.project.id ?? "")))) {
    if (kind === "project" && spare.file && spare.version === state.opened?.version) file(spare.file);
    return;
  }
  const version = state.opened?.version;
  work(`download ${kind}`, crypto.randomUUID(), (watch) => call("download", { version, kind }, watch, { file }), (note) => inTurn(() => Promise.reject(new Trouble(note))));
}

export function showFieldColumns() {
  const attributes = state.preview?.attributes ?? [];
  const picked = state.opened?.project.field_columns ?? [];
  element("field-columns").hidden = attributes.length === 0;
  refill(element("field-column-list"), attributes.map(({ name }) => tick(name, picked.includes(name), (on) => act({ do: "field-column", name, on }), `field ${name}`)));
}

export function buildTakeaway() {
  element("downloads").append(...DOWNLOADS.map(([kind, title, about]) => tile(`download-${kind}`, title, about, () => save(kind))));
  element("other-formats").append(...OTHER_FORMATS.map(([kind, words]) => button(words, () => save(kind), { class: "link" })));
  for (const id of ["command", "python"]) {
    element(`copy-${id}`).addEventListener("click", () => {
      getSelection()?.selectAllChildren(element(id));
      navigator.clipboard.writeText(element(id).textContent).then(() => announce("Copied"), () => announce("Selected: press Ctrl-C to copy it"));
    });
  }
}

/** If the question fails, only the project can be taken. @type {(answer: Answer | null, failure?: string) => void} */
export function showTakeaway(answer, failure = "") {
  element("take-headline").textContent = answer?.headline ?? (failure ? `There is no plan yet. ${failure}. You can still take the project.` : "The plan is being made.");
  element("recipes").hidden = !answer;
  const words = (answer?.command ?? "").split(/(--[a-z-]+=?)/); // a browser would break a line inside a flag
  element("command").replaceChildren(...words.map((word, i) => (i % 2 ? html("span", { class: "flag" }, word) : word)));
  element("python").textContent = answer?.python ?? "";
  for (const [kind] of DOWNLOADS) element(`download-${kind}`).ariaDisabled = String(!answer && failure !== "" && kind !== "project");
}
