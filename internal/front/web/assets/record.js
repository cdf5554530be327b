// @ts-check
// The answers from the field: the buttons that record one, and the list of them all.

/** @import {FieldAnswer, Target} from "./types.js" */
import { announce, element, onceButton, refill, same } from "./dom.js";
import { nameBoxes } from "./names.js";
import { act, state } from "./state.js";

/** Why each answer has no bearing on the question, by who gave it. @type {Map<string, string>} */
let standings = new Map();

/** @type {(agreed: boolean) => string} */
const wordFor = (agreed) => (agreed ? "Agreed" : "Refused");

/** @type {(who: Target) => FieldAnswer | undefined} */
export const answerOf = (who) => state.opened?.project.answers.find((answer) => same(answer.who, who));

/** @type {(who: Target, agreed: boolean) => Promise<boolean>} */
const record = (who, agreed) => act({ do: "answer", who, on: agreed });

/** Pressing one that is already on does nothing. @type {(who: Target, name: string, agreed?: boolean) => HTMLElement[]} */
export const answerButtons = (who, name, agreed = answerOf(who)?.agreed) => [true, false].map((yes) =>
  onceButton(wordFor(yes), () => answerOf(who)?.agreed === yes || record(who, yes), { class: yes ? "small" : "small refusal", "aria-pressed": agreed === yes, "aria-label": `${wordFor(yes)}: ${name}`, "data-key": `${wordFor(yes)} ${JSON.stringify(who)}` }));

/** @param {FieldAnswer} answer */
const takeBack = ({ who, name }) => onceButton("Take back", () => act({ do: "take-back", who }), { "aria-label": `Take back the answer of ${name}`, "data-key": `back ${JSON.stringify(who)}` });

/** Says which answer was just recorded, so that a slip is seen. @returns {HTMLElement[]} */
export function justRecorded() {
  if (!state.recorded) return [];
  const { answer, earlier } = state.recorded;
  const words = `Recorded: ${answer.name} ${wordFor(answer.agreed).toLowerCase()}.`;
  state.recorded = null;
  announce(words);
  const mend = onceButton("Take it back", () => (earlier ? record(earlier.who, earlier.agreed) : act({ do: "take-back", who: answer.who })), { id: "slip" });
  return [html("p", { class: "banner" }, html("span", {}, words), mend)];
}

/** @type {(answers: FieldAnswer[], reasons: string[]) => void} */
export function knowStandings(answers, reasons) {
  standings = new Map(answers.map(({ who }, i) => [JSON.stringify(who), reasons[i]]));
  showRecord();
}

export function showRecord() {
  if (!state.opened) return;
  const { project: { answers, doubts }, pairs } = state.opened;
  const agreed = answers.filter((answer) => answer.agreed).length;
  element("record-count").textContent = answers.length > 0 ? `${agreed} agreed, ${answers.length - agreed} refused` : "none yet";
  element("record-table").hidden = answers.length === 0;
  refill(/** @type {HTMLTableElement} */ (element("record-table")).tBodies[0], answers.map(row));
  refill(element("doubts"), doubts.map(doubtBox));

  const box = element("add-answer");
  if (box.dataset.pairs === String(pairs)) return;
  box.dataset.pairs = String(pairs);
  /** @type {Record<string, (ids: string[]) => Promise<boolean>>} */
  const uses = Object.fromEntries([true, false].map((yes) => [wordFor(yes), ([id, to]) => record(to ? [id, to] : id, yes)]));
  box.replaceChildren(nameBoxes(["Anyone else who answered"], uses, "new-answer"), ...(pairs ? [nameBoxes(["A pair: who listens", "To whom"], uses, "new-pair-answer")] : []));
}

/** @param {FieldAnswer} answer */
function row(answer) {
  const { who, name, date } = answer;
  const standing = standings.get(JSON.stringify(who));
  const day = date ? new Date(`${date}T12:00`).toLocaleDateString("en-GB", { dateStyle: "medium" }) : "";
  return html("tr", {},
    html("th", { scope: "row", class: "text" }, html("bdi", {}, name), html("small", {}, [day, standing && `Not used now: ${standing}`].filter(Boolean).join(" · "))),
    html("td", {}, html("span", { class: "buttons" }, ...answerButtons(who, name), takeBack(answer))));
}

/** @param {FieldAnswer} doubt */
function doubtBox({ who, name, agreed }) {
  return html("div", { class: "note" },
    html("p", {}, `When this project was saved, it also said that ${name} had ${wordFor(agreed).toLowerCase()}, but its plan did not follow that. Does it hold?`),
    html("span", { class: "buttons" },
      onceButton("Yes, record it", () => record(who, agreed), { "aria-label": `Record that ${name} ${wordFor(agreed).toLowerCase()}` }),
      onceButton("No", () => act({ do: "dismiss", who }), { "aria-label": `Forget that ${name} ${wordFor(agreed).toLowerCase()}` })));
}
