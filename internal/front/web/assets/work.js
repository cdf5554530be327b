// @ts-check
// Work that the server is doing: its progress, and the button that stops it.

/** @import {Watch} from "./server.js" */
/** @import {Note, Progress} from "./types.js" */
import { element } from "./dom.js";
import { call, Trouble } from "./server.js";

/** Work that ends sooner shows no progress, which would only flicker. */
const PATIENCE_MS = 300;

/**
 * @typedef {object} Lane One kind of work, of which only the latest counts.
 * @property {string} key What it is about.
 * @property {string} name By which the server can stop it.
 * @property {AbortController} controller
 * @property {boolean} running
 * @property {boolean} stopped
 * @property {Promise<void>} ended
 */

/** @type {Map<string, Lane>} */
const lanes = new Map();
let waits = 0;

const STOPPED = new Trouble({ code: "stopped", text: "You stopped the work before it had an answer", remedy: "change the question, or try again" });

/** The server ends a search with the best that it has. A second press gives that up too. */
element("stop").addEventListener("click", () => {
  for (const [kind, lane] of lanes) {
    if (!lane.running) continue;
    if (lane.stopped || kind === "file") lane.controller.abort(STOPPED);
    else call("stop", { kind: lane.name }).catch(() => lane.controller.abort(STOPPED));
    lane.stopped = true;
  }
});

/**
 * Marks the page as busy until something is done.
 * @template T
 * @param {Promise<T>} promise
 */
export function busyWith(promise) {
  waits++;
  document.body.ariaBusy = "true";
  return promise.finally(() => setTimeout(() => (document.body.ariaBusy = String(--waits > 0))));
}

/**
 * Does a task in place of the one before it in the same lane, unless that was about the same.
 * @param {string} kind The lane.
 * @param {string} key What the task is about.
 * @param {(watch: Watch, stopped: () => boolean) => Promise<void>} task
 * @param {(note: Note) => void} fail Not called if a newer task has taken over.
 */
export function work(kind, key, task, fail) {
  if (lanes.get(kind)?.key === key) return;
  cancel(kind);
  const controller = new AbortController();
  /** @type {Lane} */
  const lane = { key, name: crypto.randomUUID(), controller, running: true, stopped: false, ended: Promise.resolve() };
  lanes.set(kind, lane);
  if (element("work").hidden) showProgress({ stage: "working" });
  const timer = setTimeout(() => (element("work").hidden = false), PATIENCE_MS);
  lane.ended = busyWith(task({ name: lane.name, signal: controller.signal, progress: showProgress }, () => lane.stopped).catch((/** @type {unknown} */ error) => {
    if (controller.signal.reason === STOPPED) fail(STOPPED.note);
    else if (controller.signal.aborted) return;
    else if (error instanceof Trouble) fail(error.note);
    else reportError(error);
  }).finally(() => {
    clearTimeout(timer);
    lane.running = false;
    if (![...lanes.values()].some(({ running }) => running)) element("work").hidden = true;
  }));
}

/** Ends a lane's task, unless it is about the given key. @type {(kind: string, unless?: string) => void} */
export function cancel(kind, unless) {
  if (unless !== undefined && lanes.get(kind)?.key === unless) return;
  lanes.get(kind)?.controller.abort();
  lanes.delete(kind);
}

/** Waits for a lane's task, and any that takes over from it. @param {string} kind */
export async function ended(kind) {
  while (lanes.get(kind)?.running) await lanes.get(kind)?.ended;
}

/** @param {Progress} progress */
function showProgress({ stage, done = 0, total = 0 }) {
  element("stage-name").textContent = total > 0 ? `${stage}: ${grouped(done)} of ${grouped(total)}` : `${stage}…`;
  if (total > 0) element("progress").setAttribute("value", String(done / total));
  else element("progress").removeAttribute("value");
}
