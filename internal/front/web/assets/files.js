// @ts-check
// Giving the server a file. One that is dropped replaces nothing until the user has said what it is.

/** @import {Given, Note, Opened, Start, Use} from "./types.js" */
import { ask, element } from "./dom.js";
import { call, Trouble, upload } from "./server.js";
import { act, entering, inTurn, settled, show, shownTargets, state } from "./state.js";
import { work } from "./work.js";

let largestFile = Infinity;

/** What the file that is being chosen is for: "new", "ask", or the key of an option. */
let purpose = "new";

/** @param {string} use As for {@link purpose}. */
export function chooseFile(use) {
  purpose = use;
  element("file").click();
}

/** @type {(files: File[], use: string) => void} */
function give(files, use) {
  const [file] = files;
  if (!file) return;
  work("file", crypto.randomUUID(), async (watch) => {
    if (files.length > 1) throw new Trouble({ text: "That is several files", remedy: "give the survey or the ties first. You can add a table of people next" });
    if (file.size > largestFile && !file.name.endsWith(".netsway")) {
      throw new Trouble({ text: `${file.name} is over the limit of ${largestFile / 2 ** 20} MiB`, remedy: "compress it as .zip or .gz, or use the command line" });
    }
    /** @type {Given[]} */
    const held = [];
    await upload(file, use === "new" || !state.opened, watch, {
      state: (/** @type {Opened} */ opened) => inTurn(async () => entering.state(opened)),
      given: (/** @type {Given} */ given) => held.push(given),
    });
    if (held.length === 0) return;
    if (use !== "ask") return void (await act({ do: "use-file", key: use, file: held[0] }));
    await settled();
    await call("offer", { version: state.opened?.version, edit: { do: "", file: held[0], shown: shownTargets() } }, watch, { uses: (uses) => offer(file.name, uses) });
  }, (/** @type {Note} */ note) => inTurn(() => Promise.reject(new Trouble(note))));
}

/** @type {(name: string, uses: Use[]) => void} */
function offer(name, uses) {
  ask(`What is ${name}?`, uses.map(({ kind, title, about, edit }) => ({ id: `use-${kind}`, title, about, act: () => act(edit).then((done) => (done ? show("data") : undefined)) })));
}

/** @param {Start} start */
export function setUpFiles(start) {
  ({ largestFile } = start);
  const input = /** @type {HTMLInputElement} */ (element("file"));
  input.addEventListener("change", () => {
    give([...(input.files ?? [])], purpose);
    input.value = ""; // so that the same file can be chosen again, once it is corrected
  });
  element("choose-file").addEventListener("click", () => chooseFile("new"));

  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") give([...event.dataTransfer.files], "ask");
    });
  }
}
