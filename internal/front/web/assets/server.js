// @ts-check
// Calls to the server. Each is answered by events, one line of JSON for each.

/** @import {Edit, Note, Progress} from "./types.js" */
import { handsOff } from "./dom.js";

/** An error that is worded for the user. */
export class Trouble extends Error {
  /** @param {Partial<Note>} note */
  constructor(note) {
    super(note.text);
    /** @type {Note} */
    this.note = { code: "page", text: "", remedy: "", fixes: [], questions: [], ...note };
  }
}

/**
 * @typedef {{name?: string, signal?: AbortSignal, progress?: (progress: Progress) => void}} Watch
 * @typedef {Record<string, (value: any) => void>} Handlers By the name of the event.
 */

/** @type {(action: string, about: {version?: string, kind?: string, edit?: Edit}, watch?: Watch, handlers?: Handlers) => Promise<void>} */
export const call = (action, about, watch = {}, handlers = {}) => post(`api/${action}`, JSON.stringify({ name: watch.name, ...about }), watch, handlers);

/** @type {(file: File, asNew: boolean, watch: Watch, handlers: Handlers) => Promise<void>} */
export const upload = (file, asNew, watch, handlers) => post(`api/file?name=${encodeURIComponent(file.name)}${asNew ? "&new" : ""}`, file, watch, handlers);

const gone = () => new Trouble({
  code: "gone",
  text: "netsway is not answering",
  remedy: "if it has stopped, start it again, and choose your project under Start",
});

/** @type {(path: string, body: BodyInit, watch: Watch, handlers: Handlers) => Promise<void>} */
async function post(path, body, { signal, progress }, handlers) {
  /** @type {(error: unknown) => never} */
  const lost = (error) => {
    throw signal?.aborted ? error : gone();
  };
  const response = await fetch(path, { method: "POST", body, signal }).catch(lost);
  if (!response.body || response.headers.get("Content-Type")?.startsWith("text/")) throw new Trouble({ text: await response.text() });
  const reader = new LineReader(response.body.getReader());
  for (let line; (line = await reader.line().catch(lost)) !== null; ) {
    await handsOff();
    signal?.throwIfAborted();
    const [[event, value]] = Object.entries(JSON.parse(line));
    if (event === "file") value.content = await reader.rest().catch(lost);
    if (event === "file" && value.content.size !== value.bytes) throw gone();
    if (event === "error") throw new Trouble(value);
    (event === "progress" ? progress : handlers[event])?.(value);
  }
}

const NEWLINE = 10;

/** Reads lines of text, which the bytes of a file may follow. */
class LineReader {
  /** @param {ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>>} source */
  constructor(source) {
    this.source = source;
    this.unread = new Uint8Array(0);
  }

  /** @returns {Promise<string | null>} null at the end */
  async line() {
    const decoder = new TextDecoder();
    let text = "";
    while (!this.unread.includes(NEWLINE)) {
      text += decoder.decode(this.unread, { stream: true });
      const { value } = await this.source.read();
      if (!value) return null;
      this.unread = value;
    }
    const end = this.unread.indexOf(NEWLINE);
    text += decoder.decode(this.unread.subarray(0, end));
    this.unread = this.unread.subarray(end + 1);
    return text;
  }

  /** @returns {Promise<Blob>} */
  async rest() {
    const parts = [this.unread];
    for (let next; (next = await this.source.read()).value; ) parts.push(next.value);
    this.unread = new Uint8Array(0);
    return new Blob(parts);
  }
}
