// @ts-check
// What the user can say of one person: in the plan, the opponent's, ours, agreed or refused.

/** @import {Person, Target} from "./types.js" */
import { onceButton } from "./dom.js";
import { answerButtons } from "./record.js";
import { act, listOf, option, shownTargets, state } from "./state.js";

/** Changes the plan by hand. @type {(who: Target, on: boolean) => Promise<boolean>} */
export const setTarget = (who, on) => act({ do: "target", who, on, shown: shownTargets() });

/** @type {(key: string, id: string) => boolean} */
const isListed = (key, id) => listOf(option(key)).includes(id);

const isDrawnByRule = () => option("opponent_top") !== undefined || option("opponent_random") !== undefined;

/** @type {(words: string, who: Person, on: boolean, flip: (wanted: boolean) => void, fixed?: boolean) => HTMLElement} */
const toggle = (words, { id, name }, on, flip, fixed = false) => onceButton(words, () => flip(!on), {
  "aria-pressed": on, "aria-label": `${words}: ${name}`, "data-key": `${words} ${id}`,
  ...(fixed ? { "aria-disabled": true, title: "Your data says so" } : {}),
});

/** The buttons for anyone in the picture or the table. @type {(person: Person) => HTMLElement} */
export function markButtons(person) {
  const { id, name, opponent, ours } = person;
  const list = (/** @type {string} */ key) => (/** @type {boolean} */ on) => act({ do: "list", key, who: id, on });
  return html("span", { class: "buttons" },
    ...(state.opened?.pairs ? [] : [toggle("In the plan", person, shownTargets().includes(id), (on) => setTarget(id, on))]),
    toggle("Opponent’s", person, opponent, list("opponent"), opponent && !isListed("opponent", id) && !isDrawnByRule()),
    toggle("Ours", person, ours, list("ours"), ours && !isListed("ours", id)),
    ...answerButtons(id, name));
}
