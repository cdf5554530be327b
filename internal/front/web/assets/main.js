// @ts-check
// Puts the parts together. Whenever the project changes, it asks the server about whatever that
// bears on, and shows the reply. Moving between pages changes nothing, and so restarts nothing.

/** @import {Watch} from "./server.js" */
/** @import {View} from "./state.js" */
/** @import {Answer, Note, Opened, Preview, Start} from "./types.js" */
import { button, element, refill } from "./dom.js";
import { chooseFile, setUpFiles } from "./files.js";
import { knowComparison, knowPresent, showKept } from "./kept.js";
import { noteBox, showFailure } from "./notes.js";
import { buildPlan, clearAnswer, showAnswer, showDetails, showPicture } from "./plan.js";
import { buildPreview, showPreview } from "./preview.js";
import { buildQuestion, syncQuestion } from "./question.js";
import { justRecorded, knowStandings, showRecord } from "./record.js";
import { call } from "./server.js";
import { buildStart, showRecent } from "./start.js";
import { act, fields, followAddress, inTurn, load, onChange, open, settled, show, shownTargets, state, travel, VIEWS } from "./state.js";
import { buildTakeaway, holdUnsaved, save, showFieldColumns, showTakeaway } from "./takeaway.js";
import { busyWith, cancel, ended, work } from "./work.js";

/** What is on the page. */
const shown = {
  /** @type {View | null} */ view: null,
  /** The project and its network, without which an earlier plan means nothing. */ data: "",
  /** The question that the plan on the page answers. */ plan: "",
};

/** The next search is to run to its end, even if it was once stopped. */
let unstopped = false;

function render() {
  const { opened } = state;
  if (!opened) state.view = "start";
  showView(state.view);
  showMessages();
  element("undo").ariaDisabled = String(state.past.length === 0);
  element("redo").ariaDisabled = String(state.future.length === 0);
  document.title = opened ? `${opened.project.network} · netsway` : "netsway";
  if (state.view === "start") showRecent();
  if (!opened) return ["reading", "plan", "evidence", "comparison"].forEach((lane) => cancel(lane));

  const data = JSON.stringify([opened.project.id, opened.project.network]);
  if (data !== shown.data) {
    clearAnswer();
    state.answer = null;
    Object.assign(shown, { data, plan: "" });
  }
  showForms();
  showRecord();
  showKept();
  holdUnsaved();
  request(opened);
}

function showForms() {
  showPreview();
  syncQuestion();
  showFieldColumns();
}

/** @param {View} view */
function showView(view) {
  for (const name of VIEWS) {
    element(name).hidden = name !== view;
    element(`go-${name}`).ariaCurrent = name === view ? "step" : null;
    element(`go-${name}`).ariaDisabled = String(name !== "start" && !state.opened);
  }
  if (view === shown.view) return;
  scrollTo(0, 0);
  const first = /** @type {HTMLElement} */ (element(view).querySelector("h1, select"));
  if (shown.view) first.focus({ preventScroll: true });
  shown.view = view;
  showPicture();
}

/** These lie over the page, so that nothing moves under the pointer when one comes. */
function showMessages() {
  const { opened, refusal, said } = state;
  const lost = refusal?.code === "gone";
  element("saved").textContent = !opened ? "" : opened.unsaved || lost ? "Not saved" : "Saved";
  element("saved").className = opened?.unsaved || lost ? "unsaved" : "aside";
  element("saved").title = opened?.path ?? "";
  const rescue = [button("Download the project", () => save("project"), { id: "rescue" })];
  if (opened?.unsaved?.code.startsWith("project-")) rescue.unshift(button("Save as a new project", () => act({ do: "save-as-new" }), { id: "save-as-new" }));
  else rescue.push(button("Try again", catchUp, { id: "save-again" }));
  showFailure("unsaved", opened?.unsaved && { ...opened.unsaved, text: `Your work is not being saved. ${opened.unsaved.text}` }, rescue);
  const messages = [...(refusal ? [noteBox(refusal, "failure")] : []), ...justRecorded(), ...said.map((text) => html("p", { class: "banner" }, html("span", {}, text)))];
  refill(element("message-list"), messages);
  element("messages").hidden = messages.length === 0;
}

/** Starts whatever work this version needs, and ends any that was for another. @param {Opened} opened */
function request(opened) {
  const { version, project, reading, plan, comparison, asked } = opened;
  work("reading", project.id + reading, (watch) => {
    showFailure("reading-error");
    return call("read", { version }, watch, {
      preview(/** @type {Preview} */ preview) {
        state.preview = preview;
        showForms();
      },
    });
  }, (note) => showFailure("reading-error", note, [...again(note, "reading"), button("Choose another file…", () => chooseFile("ask"))]));

  for (const lane of ["plan", "evidence"]) cancel(lane, plan);
  cancel("comparison", comparison);
  element("plan").classList.toggle("stale", shown.plan !== plan);
  if (state.view === "start" || state.view === "data") return;
  if (!asked) return showFailure("plan-error", { code: "no-limit", text: "Say how large the plan may be, under “Within what?”", remedy: "", fixes: [], questions: [] });
  work("plan", plan, (watch, stopped) => makePlan(opened, watch, stopped), failPlan);
  work("comparison", comparison, (watch) => {
    element("kept").classList.add("stale");
    return call("compare", { version }, watch, {
      standings: (reasons) => knowStandings(project.answers, reasons),
      comparison(latest) {
        element("kept").classList.remove("stale");
        knowComparison(latest);
      },
    });
  }, () => knowComparison(null));
}

/** A change by hand gets its outcome first, and then its reasons. @type {(opened: Opened, watch: Watch, stopped: () => boolean) => Promise<void>} */
async function makePlan({ version, project, plan }, watch, stopped) {
  const last = unstopped ? "unstopped" : "whole";
  unstopped = false;
  showFailure("plan-error");
  showTakeaway(null);
  knowPresent([]);
  for (const kind of project.targets ? ["outcome", last] : [last]) {
    await call("answer", { version, kind }, watch, {
      answer(/** @type {Answer} */ answer) {
        [state.answer, shown.plan] = [answer, plan];
        element("plan").classList.remove("stale");
        showAnswer(answer);
        showTakeaway(answer);
        knowPresent(answer.figures);
      },
    });
  }
  if (stopped() && !project.targets && shownTargets().length > 0) act({ do: "keep", name: "Best when stopped", shown: shownTargets() });
  work("evidence", plan, async (next) => {
    await call("picture", { version }, next, { picture: showPicture });
    syncQuestion(); // it now knows people's names
    if (!state.answer?.stopped) await call("scenarios", { version }, next, { details: showDetails });
  }, (note) => note.code === "stopped" || failPlan(note));
}

/** @type {(note: Note, lane: string) => HTMLElement[]} */
const again = ({ code }, lane) => (["stopped", "gone"].includes(code) ? [button("Try again", () => restart(lane), { id: `${lane}-again` })] : []);

/** @param {string} lane */
function restart(lane) {
  for (const kind of lane === "plan" ? ["plan", "evidence", "comparison"] : [lane]) cancel(kind);
  unstopped = lane === "plan";
  render();
}

/** @param {Note} note */
function failPlan(note) {
  const more = again(note, "plan");
  if (!state.preview?.summary) more.push(button("Look at the data", () => show("data")));
  if (state.past.length > 0) more.push(button("Undo the last change", () => travel("past")));
  showFailure("plan-error", note, more);
  element("plan-error").scrollIntoView({ block: "nearest" });
  if (shown.plan !== state.opened?.plan) showTakeaway(null, note.text);
}

/** Keeps the plan of the question as it now stands, even if that was typed a moment ago. */
async function keep() {
  await settled();
  await ended("plan");
  if (shown.plan === state.opened?.plan && (await act({ do: "keep", shown: shownTargets() }))) element("kept").scrollIntoView({ block: "nearest" });
}

/** Takes in what other tabs have done, and tries again to save. */
function catchUp() {
  const { said, refusal } = state;
  inTurn(async () => {
    Object.assign(state, { said, refusal });
    if (state.opened) await load(state.opened.project.id).catch(() => {}); // the next click will say what is wrong
  });
}

/** @param {Start} start */
async function begin(start) {
  for (const field of start.fields) fields.set(field.key, field);
  for (const build of [buildStart, setUpFiles, buildPreview, buildQuestion, buildPlan, buildTakeaway]) build(start);
  /** @type {Record<string, () => unknown>} */
  const clicks = {
    ...Object.fromEntries(VIEWS.map((view) => [`go-${view}`, () => (view === "start" || state.opened) && busyWith(show(view))])),
    continue: () => busyWith(show("plan")),
    finish: () => busyWith(show("take")),
    keep: () => busyWith(keep()),
    resume: () => restart("plan"),
    undo: () => travel("past"),
    redo: () => travel("future"),
    "close-messages": () => inTurn(async () => {}),
  };
  for (const [id, click] of Object.entries(clicks)) element(id).addEventListener("click", ({ detail }) => (id !== "keep" || detail < 2) && click());
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
    if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z" && !typing) travel(event.shiftKey ? "future" : "past");
  });
  addEventListener("popstate", followAddress);
  addEventListener("focus", catchUp);
  onChange(render);
  await (location.hash || !start.latest ? followAddress() : open(start.latest));
  if (!location.hash) history.replaceState(null, "", "#start");
  if (start.resumed) inTurn(async () => state.said.push("This is the work that you began on this file. To begin afresh, go to Start."));
}

busyWith(call("start", {}, {}, { start: (start) => busyWith(begin(start)) })).catch(({ note }) => showFailure("unsaved", note));
