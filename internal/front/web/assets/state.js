// @ts-check
// The version of the project that this tab shows, and the edits that it sends, one at a time.
// The server makes and saves each. The history and the page on show are this tab's own.

/** @import {Handlers, Watch} from "./server.js" */
/** @import {Answer, Edit, Field, Note, Opened, Preview, Recorded, Target} from "./types.js" */
import { call, Trouble } from "./server.js";
import { busyWith } from "./work.js";

/**
 * @typedef {"start" | "data" | "plan" | "take"} View
 * @typedef {{before: string, after: string}} Step The versions on either side of an edit.
 */

/** @type {View[]} */
export const VIEWS = ["start", "data", "plan", "take"];

const LONGEST_HISTORY = 100;

/** Undo passes over these. The first three change the record, which only the user's own word does. */
const NOT_UNDONE = ["answer", "take-back", "dismiss", "restore", "new", "save-as-new"];

export const state = {
  /** @type {Opened | null} */ opened: null,
  /** @type {View} */ view: "start",
  /** @type {Step[]} */ past: [],
  /** @type {Step[]} */ future: [],
  /** Why the last edit was refused. @type {Note | null} */ refusal: null,
  /** What the user should know of the last edit. @type {string[]} */ said: [],
  /** The last answer that this tab gave, until it is shown. @type {Recorded | null} */ recorded: null,
  /** @type {Preview | null} */ preview: null,
  /** The plan on the page, which may be that of an earlier question. @type {Answer | null} */ answer: null,
};

/** The options that the server has, by key. @type {Map<string, Field>} */
export const fields = new Map();

/** @type {() => void} */
let render = () => {};
let queue = Promise.resolve(true);
let queued = 0;

/** The version that the user has seen, or has made. An edit starts from it, so that it overwrites nothing unseen. */
let seen = "";

/** @param {() => void} listener */
export function onChange(listener) {
  render = listener;
}

/**
 * Runs a task once those before it have ended, and shows the page when none is left.
 * @param {() => Promise<unknown>} task
 * @returns {Promise<boolean>} Whether it succeeded.
 */
export function inTurn(task) {
  if (queued++ === 0) Object.assign(state, { refusal: null, said: [] });
  queue = queue.then(() => task()).then(() => true, (/** @type {unknown} */ error) => {
    if (error instanceof Trouble) state.refusal = error.note;
    else reportError(error);
    return false;
  }).finally(() => {
    if (--queued > 0) return;
    seen = state.opened?.version ?? "";
    render();
  });
  return busyWith(queue);
}

/** Waits for every edit so far. @returns {Promise<boolean>} */
export const settled = () => queue;

/** Shows a version. Another project has another history. @param {Opened} opened */
function adopt(opened) {
  if (opened.project.id !== state.opened?.project.id) {
    const { past = [], future = [] } = JSON.parse(sessionStorage.getItem(location.pathname + opened.project.id) ?? "{}");
    Object.assign(state, { past, future, preview: null, answer: null });
  }
  state.opened = opened;
  state.said.push(...opened.said);
}

/** @type {(opened: Opened) => View} */
const viewFor = ({ asked }) => (asked ? "plan" : "data");

/** For a call that opens a project. @type {Handlers} */
export const entering = {
  state(/** @type {Opened} */ opened) {
    adopt(opened);
    navigate(viewFor(opened));
  },
};

/** @type {(edit: Edit, version?: string) => Promise<string>} Returns the version that has just that edit. */
async function send(edit, version = seen) {
  let made = "";
  const handlers = edit.do === "new" ? entering : {
    made: (/** @type {string} */ name) => (made = name),
    recorded: (/** @type {Recorded | null} */ recorded) => (state.recorded = recorded ?? state.recorded),
    state: adopt,
  };
  try {
    await call("edit", { version, edit }, {}, handlers);
    seen = state.opened?.version ?? "";
  } catch (error) {
    if (!(error instanceof Trouble) || error.note.code !== "gone") throw error;
    const rest = state.opened?.unsaved ? "Download the project now." : "All your work before it is saved: start netsway again, and choose it under Start.";
    throw new Trouble({ code: "gone", text: `netsway has stopped, so your last change was not saved. ${rest}` });
  }
  if (edit.do === "save-as-new") navigate(state.view, true);
  return made;
}

function remember() {
  sessionStorage.setItem(location.pathname + state.opened?.project.id, JSON.stringify({ past: state.past, future: state.future }));
}

/** Has the server make an edit. A function is asked for it only when its turn comes. @param {Edit | (() => Edit)} wanted */
export const act = (wanted) => inTurn(async () => {
  const [edit, before] = [typeof wanted === "function" ? wanted() : wanted, seen];
  const after = await send(edit);
  if (NOT_UNDONE.includes(edit.do) || after === before) return;
  Object.assign(state, { past: [...state.past, { before, after }].slice(-LONGEST_HISTORY), future: [] });
  remember();
});

/** Takes back this tab's last edit, or makes it again. All that happened since stays. @param {"past" | "future"} from */
export const travel = (from) => inTurn(async () => {
  const step = state[from].pop();
  if (!step) return;
  try {
    await send({ do: "restore", id: from === "past" ? step.before : step.after }, from === "past" ? step.after : step.before);
    state[from === "past" ? "future" : "past"].push(step);
  } finally {
    remember();
  }
});

/** Loads a project as it now stands. @type {(id: string, watch?: Watch) => Promise<void>} */
export const load = (id, watch = {}) => call("open", { kind: id }, watch, { state: adopt });

/** Opens a project where its work stands. @param {string} id */
export const open = (id) => inTurn(() => call("open", { kind: id }, {}, entering));

/** Each page of each project has its own address, so that Back goes back a step. @type {(view: View, replace?: boolean) => void} */
export function navigate(view, replace = false) {
  const address = `#${view}${state.opened ? `/${encodeURIComponent(state.opened.project.id)}` : ""}`;
  if (location.hash !== address) history[replace || !location.hash ? "replaceState" : "pushState"](null, "", address);
  state.view = view;
}

/** Shows what the address says. */
export const followAddress = () => inTurn(async () => {
  const [view, id = ""] = location.hash.slice(1).split("/").map(decodeURIComponent);
  state.view = "start";
  if (id && id !== state.opened?.project.id) await load(id);
  if (id) state.view = VIEWS.find((known) => known === view) ?? "start";
});

/** The first visit to the plan asks the usual question. @param {View} view */
export async function show(view) {
  if (view !== "start" && view !== "data") {
    await settled();
    if (!state.opened?.asked && !(await act({ do: "begin" }))) view = "data";
  }
  await settled();
  navigate(view);
  render();
}

/** Nothing, or an empty list, clears an option. A function gets its value at that time. @type {(key: string, value: any) => Promise<boolean>} */
export const set = (key, value) => act(() => ({ do: "set", sets: { [key]: (typeof value === "function" ? value(option(key)) : value) ?? null } }));

/** @type {(key: string) => any} */
export const option = (key) => state.opened?.project.options[key];

/** A list of one may be given as its item. @type {(value: any) => any[]} */
export const listOf = (value) => (Array.isArray(value) ? value : value === undefined ? [] : [value]);

/** @type {() => Target[]} */
export const shownTargets = () => state.answer?.targets.map(({ target }) => target) ?? [];
