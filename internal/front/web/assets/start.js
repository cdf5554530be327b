// @ts-check
// The first page: recent projects, and the examples.

/** @import {Entry, Start} from "./types.js" */
import { ask, button, element, refill, tile } from "./dom.js";
import { call } from "./server.js";
import { entering, inTurn, navigate, open, state } from "./state.js";
import { busyWith } from "./work.js";

/** @param {Start} start */
export function buildStart({ examples, folder }) {
  element("folder").textContent = folder;
  element("examples").append(...examples.map(({ name, title, about }) =>
    tile(`example-${name}`, title, about, () => inTurn(() => call("example", { kind: name }, {}, entering)))));
}

export function showRecent() {
  /** @param {Entry[]} entries */
  const recent = (entries) => {
    element("recent").hidden = entries.length === 0;
    refill(element("recent-list"), entries.map(row));
  };
  busyWith(call("recent", {}, {}, { recent })).catch(() => {}); // the next click will say that netsway has stopped
}

/** @param {Entry} entry */
function describe({ saved, agreed, refused, kept }) {
  const when = saved ? `Saved ${new Date(saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}` : "Not saved";
  return [when, ...(agreed + refused > 0 ? [`${agreed} agreed, ${refused} refused`] : []), ...(kept > 0 ? [counted(kept, "kept plan")] : [])].join(" · ");
}

/** @param {Entry} entry */
function row(entry) {
  const { id, network } = entry;
  const item = tile(`open-${id}`, network + (id === state.opened?.project.id ? " (open now)" : ""), describe(entry), () => open(id));
  const remove = () => inTurn(async () => {
    await call("delete", { kind: id });
    if (id === state.opened?.project.id) Object.assign(state, { opened: null, past: [], future: [] });
    navigate("start", true);
  });
  item.append(button("Delete…", () => {
    ask(`Delete the project on ${network}?`, [{ id: "confirm-delete", title: "Delete it for good", about: `${describe(entry)}. Its answers and its copy of your data go with it.`, act: remove }]);
    element("dialog-cancel").focus();
  }, { class: "worded", id: `delete-${id}`, "aria-label": `Delete the project on ${network}. ${describe(entry)}` }));
  return item;
}
