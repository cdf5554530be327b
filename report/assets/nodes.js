// The page's data, as one object for each node.

function readNodes({ nodes: table, picture }) {
  const opponent = new Set(table.opponent);
  const ours = new Set(table.ours);
  const nodes = table.id.map((id, row) => {
    const node = {
      row,
      id,
      name: table.label[row] || id,
      group: table.group?.[row] ?? "",
      before: table.before[row],
      after: table.after[row],
      listeners: table.listeners[row],
      rank: table.rank[row],
      opponent: opponent.has(row),
      ours: ours.has(row),
      drawn: row < picture.x.length,
      x: picture.x[row],
      y: picture.y[row],
      radius: picture.radius[row],
      ties: [],
    };
    node.marked = node.rank > 0 || node.opponent || node.ours;
    node.role = roleOf(node, table.standings[table.standing[row]]);
    return node;
  });
  return { nodes, drawn: nodes.slice(0, picture.x.length), ties: readTies(picture, nodes) };
}

function roleOf(node, standing) {
  const parts = [node.rank > 0 && `target ${node.rank}`, node.opponent && "opponent’s link", node.ours && "our link", standing];
  return parts.filter(Boolean).join(", ");
}

/** A tie that is not mutual runs from the speaker to the listener. */
function readTies(picture, nodes) {
  const ties = [];
  const add = (from, to, mutual) => {
    const tie = { from: nodes[from], to: nodes[to], mutual };
    for (const list of [ties, tie.from.ties, tie.to.ties]) list.push(tie);
  };
  picture.mutual.forEach((others, row) => others.forEach((other) => add(row, other, true)));
  picture.hears.forEach((speakers, row) => speakers.forEach((speaker) => add(speaker, row, false)));
  return ties;
}

function readOpinions(frame) {
  const bytes = new DataView(Uint8Array.from(atob(frame.opinions), (c) => c.charCodeAt(0)).buffer);
  return range(bytes.byteLength / 4).map((i) => bytes.getFloat32(4 * i, true));
}

/** Targets in order, then the other marked nodes, then by listeners. */
function byImportance(a, b) {
  const rank = (node) => node.rank || Number.MAX_SAFE_INTEGER;
  return rank(a) - rank(b) || b.opponent - a.opponent || b.ours - a.ours || b.listeners - a.listeners || a.row - b.row;
}

/** Shows a node's name, and its id if that differs. */
function nameOf(node) {
  const name = html("bdi", {}, node.name);
  return node.name === node.id ? [name] : [name, " ", html("bdi", { class: "id" }, node.id)];
}

/** Ignores case and accents, so that "zoe" finds Zoë. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
