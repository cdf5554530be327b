// The page's data, as one object for each node.

function readNodes({ nodes: table, picture, shape }) {
  const [opponent, ours, barred, reply] = [table.opponent, table.ours, table.barred, table.reply].map((rows) => new Set(rows));
  const nodes = table.id.map((id, row) => ({
    row,
    id,
    name: table.label[row] || id,
    groups: table.groups.map(({ values }) => values[row]),
    before: table.before[row],
    after: table.after[row],
    listeners: table.listeners[row],
    rank: 0,
    gain: NaN,
    gainText: "",
    opponent: opponent.has(row),
    ours: ours.has(row),
    barred: barred.has(row),
    reply: reply.has(row),
    main: (table.main?.[row] ?? -1) + 1,
    drawn: row < picture.x.length,
    x: picture.x[row],
    y: picture.y[row],
    radius: picture.radius[row],
    ties: [],
  }));
  const moves = table.moves.map(({ rank, row, to, gain, text }) => ({ rank, gain, text, from: nodes[row], to: nodes[to] }));
  for (const { rank, gain, text, from, to } of moves) {
    for (const node of [from, to]) if (!node.rank) Object.assign(node, { rank, gain, gainText: text });
    if (shape === "cross") Object.assign(from, { removed: true, after: NaN });
  }
  const moveNames = new Map(moves.map(({ rank, from, to }) => [rank, from === to ? from.name : `${from.name} – ${to.name}`]));
  for (const node of nodes) {
    node.marked = node.rank > 0 || node.opponent || node.ours || node.reply;
    node.mainName = moveNames.get(node.main) ?? "";
    node.role = roleOf(node, table.standings[table.standing[node.row]]);
  }
  return { nodes, drawn: nodes.slice(0, picture.x.length), ties: readTies(picture, nodes), pairs: moves.filter(({ from, to }) => from !== to && from.drawn && to.drawn) };
}

function roleOf(node, standing) {
  const parts = [node.rank > 0 && `target ${node.rank}`, node.removed && "removed", node.reply && "attacked", node.opponent && "linked to the opponent", node.ours && "linked to us", node.barred && "not eligible", standing];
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
  return rank(a) - rank(b) || b.reply - a.reply || b.opponent - a.opponent || b.ours - a.ours || b.listeners - a.listeners || a.row - b.row;
}

/** Shows a node's name, and its id if that differs. */
function nameOf(node) {
  const name = html("bdi", {}, node.name);
  return node.name === node.id ? [name] : [name, " ", html("bdi", { class: "id" }, node.id)];
}

/** Letters that are no plain letter with an accent, as they are typed where a keyboard lacks them. */
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ŧ: "t", ß: "ss", æ: "ae", œ: "oe", þ: "th" };

/** Ignores case, accents and apostrophes, so that "zoe" finds Zoë and "o'brien" O’Brien. */
const folded = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/[\p{M}'’‘ʼʻ`]/gu, "").replace(/[‐-―]/g, "-").replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
