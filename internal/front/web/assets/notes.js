// @ts-check
// Warnings, errors and questions, each beside the buttons that deal with it.

/** @import {Fix, Note, Reply} from "./types.js" */
import { button, element, onceButton, refill } from "./dom.js";
import { act, fields, show } from "./state.js";

/** @type {(note: Note, kind?: string, more?: HTMLElement[]) => HTMLElement} */
export function noteBox({ code, text, remedy, fixes, questions }, kind = "", more = []) {
  if (questions.length > 0) {
    return html("div", { class: "questions", "data-code": code }, ...questions.map(({ text, replies }) =>
      html("div", { class: "asking" }, html("p", {}, html("b", {}, text, /[.?]$/.test(text) ? "" : ".")), html("ul", { class: "tiles" }, ...replies.map(replyButton)))));
  }
  const said = withButtons(text, fixes);
  return html("div", { class: `note ${kind}`, "data-code": code },
    html("p", {}, ...(kind === "failure" ? [html("b", {}, ...said)] : said), ...(remedy ? ["; ", ...withButtons(remedy, fixes)] : []), /[.?]$/.test(remedy || text) ? "" : "."),
    ...(more.length > 0 ? [html("span", { class: "buttons" }, ...more)] : []));
}

/** @param {Reply} reply */
function replyButton({ text, outcome, key, edit }) {
  const made = onceButton("", () => (edit ? act(edit) : goTo(key)), { class: "", "data-reply": key });
  made.append(html("b", {}, text), html("span", { class: "aside" }, outcome));
  return html("li", {}, made);
}

/** Puts each fix's button in place of its words. @type {(text: string, fixes: Fix[]) => (string | HTMLElement)[]} */
function withButtons(text, fixes) {
  const [fix] = fixes.filter(({ words }) => text.includes(words)).sort((a, b) => b.words.length - a.words.length);
  if (!fix) return [text];
  const [at, { edit, key }] = [text.indexOf(fix.words), fix];
  const made = edit ? onceButton(fix.label, () => act(edit), { class: "small fix", "data-fix": key }) : button(fix.label, () => goTo(key), { class: "link", "data-fix": key });
  return [...withButtons(text.slice(0, at), fixes), made, ...withButtons(text.slice(at + fix.words.length), fixes)];
}

/** Fills a fold with notes, or hides it if there are none. @type {(id: string, title: string, notes: Note[]) => void} */
export function foldNotes(id, title, notes) {
  const [summary, box] = /** @type {HTMLElement[]} */ ([...element(id).children]);
  element(id).hidden = notes.length === 0;
  summary.textContent = `${title} (${notes.length})`;
  refill(box, notes.map((note) => noteBox(note, "mild")));
}

/** Whether a note only offers to confirm what was inferred. @type {(note: Note) => boolean} */
export const isGuess = ({ code }) => code.startsWith("assumed-");

/** Shows an error in a box, or with no note clears it. @type {(id: string, note?: Note | null, more?: HTMLElement[]) => void} */
export function showFailure(id, note, more = []) {
  refill(element(id), note ? [noteBox(note, "failure", more)] : []);
}

/** Brings an option's field into view. @param {string} key */
async function goTo(key) {
  await show(fields.get(key)?.reading ? "data" : "plan");
  const field = document.querySelector(`[data-fields~="${key}"]`);
  for (let fold = field?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  const controls = /** @type {HTMLElement[]} */ ([...(field?.querySelectorAll("input, select, button") ?? [])]);
  controls.find((control) => control.offsetParent !== null && !("once" in control.dataset))?.focus();
}
