// @ts-check
// The answer: its words, the targets, and the report's own picture and tables.

/** @import {Answer, Person, Picture, ShownTarget} from "./types.js" */
import { announce, element, onceButton, redraw, refill } from "./dom.js";
import { markButtons, setTarget } from "./marks.js";
import { knowPeople, nameBoxes } from "./names.js";
import { foldNotes, isGuess, noteBox } from "./notes.js";
import { answerButtons } from "./record.js";
import { act, state } from "./state.js";

/** Rows of the plan beyond these are left to the table of people. */
const MOST_ROWS = 300;

const view = new NetworkView(() => {}, showPerson);
const search = setUpSearch((/** @type {Person} */ person) => view.visit(person));
const table = new NodeTable((/** @type {Person} */ person) => {
  view.visit(person);
  element("stage").scrollIntoView({ block: "center" });
  element("canvas").focus({ preventScroll: true });
}, markButtons);
let drawing = "";

export function buildPlan() {
  element("stage").append(element("person"));
  element("plan-rest").addEventListener("click", () => {
    act({ do: "plan-again" });
    element("headline").focus();
  });
}

/** @param {Person | null} person */
function showPerson(person) {
  const hint = html("span", { class: "aside" }, "Click a person to mark them, or to add them to the plan.");
  refill(element("person"), person ? [html("b", {}, html("bdi", {}, person.name)), markButtons(person)] : [hint]);
}

/** @param {Answer} answer */
export function showAnswer(answer) {
  element("result").hidden = element("evidence").hidden = false;
  element("headline").textContent = answer.headline;
  element("key").textContent = answer.key;
  element("by-hand").hidden = !state.opened?.project.targets;
  element("changes").textContent = answer.changes.map(({ Name, Value }) => `${Name}: ${Value}.`).join(" ");
  element("stopped").hidden = !answer.stopped;
  element("lead").replaceChildren(...answer.lead.map((sentence) => html("p", {}, sentence)));
  refill(element("cautions"), answer.cautions.map((note) => noteBox(note)));
  foldNotes("plan-notes", "Notes on the data and the plan", answer.notes.filter((note) => !isGuess(note)));
  showTargets(answer);
  showDetails(answer.details);
  announce(answer.headline);
}

/** The scenarios come before the picture. @param {string} markup Escaped by the server's html/template. */
export function showDetails(markup) {
  element("report-details").innerHTML = markup;
  element("scenarios").replaceChildren(...element("report-details").querySelectorAll("#tests"));
}

/** @param {Answer} answer */
function showTargets({ targets }) {
  const pairs = state.opened?.pairs ?? false;
  const plan = /** @type {HTMLTableElement} */ (element("targets"));
  const costs = targets.some(({ cost }) => cost !== "");
  const heading = (/** @type {string} */ words, kind = "") => html("th", { scope: "col", class: kind }, words);
  plan.hidden = targets.length === 0;
  plan.tHead?.replaceChildren(html("tr", {}, heading("#", "rank"), heading("Who, and why", "text"), ...(costs ? [heading("Cost")] : []), heading("Gain"), html("td", {})));
  const rows = targets.slice(0, MOST_ROWS).map((target, i) => targetRow(target, i + 1, costs));
  if (rows.length < targets.length) rows.push(html("tr", {}, html("td", { colspan: 5, class: "text" }, `The field list has all ${grouped(targets.length)}.`)));
  refill(plan.tBodies[0], rows);

  const box = element("add-target");
  if (box.dataset.pairs === String(pairs)) return;
  box.dataset.pairs = String(pairs);
  const labels = pairs ? ["Add a pair: who listens", "To whom"] : ["Add someone to the plan"];
  box.replaceChildren(nameBoxes(labels, { Add: ([id, to]) => setTarget(pairs ? [id, to] : id, true) }, "new-target"));
}

/** @type {(target: ShownTarget, rank: number, costs: boolean) => HTMLElement} */
function targetRow({ target, name, agreed, note, reason, gain, cost }, rank, costs) {
  const drop = onceButton("Drop", () => setTarget(target, false), {
    "aria-label": `Drop: ${name}`, "data-key": `Drop ${JSON.stringify(target)}`, ...(agreed ? { "aria-disabled": true, title: "Those who agreed stay in the plan" } : {}),
  });
  return html("tr", {},
    html("td", { class: "rank" }, String(rank)),
    html("th", { scope: "row", class: "text" }, html("bdi", {}, name), ...(note ? [" ", html("span", { class: "tag" }, note)] : []), html("small", {}, reason)),
    ...(costs ? [html("td", {}, cost)] : []),
    html("td", { class: "gained" }, gain),
    html("td", {}, html("span", { class: "buttons" }, ...answerButtons(target, name, agreed || undefined), drop)));
}

/** @type {Picture | null} */
let waiting = null;

/** Shows a picture, or the one that came while the plan was out of sight. @param {Picture | null} picture */
export function showPicture(picture = waiting) {
  waiting = picture;
  if (!picture || element("plan").hidden) return;
  waiting = null;
  const network = readNodes(picture.data);
  element("drawn").hidden = element("listed").hidden = false;
  knowPeople(network.nodes);
  view.load(picture.data, network, picture.drawing === drawing);
  search(network.nodes, picture.data.nodes.all);
  redraw(element("node-table"), () => table.load(picture.data, network.nodes));
  ({ drawing } = picture);
}

/** Takes away an answer that was about other data. */
export function clearAnswer() {
  for (const id of ["result", "evidence", "drawn", "listed"]) element(id).hidden = true;
  [drawing, waiting] = ["", null];
  knowPeople([]);
}
