// Draws the network on the canvas.

const INK = "#1c2430";
const [ADDED, HOSTILE] = ["#007a59", "#b3261e"];

class Painter {
  constructor(canvas) {
    Object.assign(this, { canvas, pen: canvas.getContext("2d"), tieLayer: html("canvas") });
  }

  load({ drawn: nodes, ties, pairs }, { shape, directed }) {
    Object.assign(this, { ties, pairs, shape, directed });
    this.important = [...nodes].sort(byImportance);
    this.marked = this.important.filter((node) => node.marked);
  }

  resize() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    // Twice the pixels at least, so that a print is sharp.
    this.density = Math.max(2, devicePixelRatio);
    for (const layer of [this.canvas, this.tieLayer]) {
      [layer.width, layer.height] = [this.width * this.density, this.height * this.density];
      layer.getContext("2d").scale(this.density, this.density);
    }
    this.tieView = null;
  }

  /** Ties are slow to draw, so they are kept as an image, which is stretched during a gesture. */
  renewTies({ zoom, panX, panY }) {
    const pen = this.tieLayer.getContext("2d");
    pen.clearRect(0, 0, this.width, this.height);
    // A line one pixel of the device wide is drawn many times faster than a wider one.
    pen.lineWidth = this.ties.length < 2000 ? 1 : 1 / this.density;
    const beyond = (a, b, end) => (a < 0 && b < 0) || (a > end && b > end);
    const visible = this.ties.filter(({ from, to }) => !beyond(from.sx, to.sx, this.width) && !beyond(from.sy, to.sy, this.height));
    // The more of the canvas the ties would cover, the paler they are.
    const length = visible.reduce((sum, { from, to }) => sum + Math.min(this.width / 2, Math.hypot(from.sx - to.sx, from.sy - to.sy)), 0);
    const cover = (length * pen.lineWidth) / (this.width * this.height);
    pen.strokeStyle = pen.fillStyle = `rgba(124, 134, 150, ${clamp(0.12 / cover ** 0.7, 0.05, 0.6)})`;
    for (const tie of visible) this.tie(pen, tie, visible.length < 1500);
    this.tieView = { zoom, panX, panY };
  }

  tie(pen, { from, to, mutual }, arrows) {
    pen.beginPath();
    pen.moveTo(from.sx, from.sy);
    pen.lineTo(to.sx, to.sy);
    pen.stroke();
    if (mutual || !arrows) return;
    const angle = Math.atan2(from.sy - to.sy, from.sx - to.sx);
    const [x, y] = [to.sx + (to.sr + 1) * Math.cos(angle), to.sy + (to.sr + 1) * Math.sin(angle)];
    pen.beginPath();
    pen.moveTo(x, y);
    for (const side of [-0.35, 0.35]) pen.lineTo(x + 9 * Math.cos(angle + side), y + 9 * Math.sin(angle + side));
    pen.fill();
  }

  /** Paints with the first `links` targets linked, and the ties of `focus`, if any, picked out. */
  paint(camera, links, focus) {
    const { pen, width, height, tieView } = this;
    const ratio = camera.zoom / tieView.zoom;
    const offset = (size, now, then) => size / 2 + now - ratio * (size / 2 + then);
    pen.clearRect(0, 0, width, height);
    pen.drawImage(this.tieLayer, offset(width, camera.panX, tieView.panX), offset(height, camera.panY, tieView.panY), ratio * width, ratio * height);
    const visible = this.important.filter(({ sx, sy, sr }) => sx > -sr && sx < width + sr && sy > -sr && sy < height + sr);
    if (focus) {
      pen.strokeStyle = pen.fillStyle = `rgba(28, 36, 48, ${clamp(6 / Math.sqrt(focus.ties.length), 0.25, 0.8)})`;
      pen.lineWidth = focus.ties.length > 50 ? 0.75 : 1.5;
      for (const tie of focus.ties) this.tie(pen, tie, true);
    }
    for (const pair of this.pairs) if (pair.rank <= links) this.pair(pair);
    const backwards = [...visible].reverse();
    for (const node of backwards) if (!node.marked && !node.hit) this.disc(node);
    for (const node of backwards) if (node.marked || node.hit) this.mark(node, links);
    if (focus) this.outline(() => pen.arc(focus.sx, focus.sy, this.reach(focus) + 3, 0, 2 * Math.PI), "#e69f00", 3);
    drawLabels(this, visible, links);
  }

  /** A new tie is a thick line, and a cut one a dashed line. The first of a pair listens to the second. */
  pair({ from, to }) {
    const { pen } = this;
    const tie = { from: to, to: from, mutual: !this.directed };
    pen.save();
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 6 });
    this.tie(pen, tie, false);
    pen.strokeStyle = pen.fillStyle = this.shape === "dashed" ? HOSTILE : ADDED;
    pen.lineWidth = 2.5;
    if (this.shape === "dashed") pen.setLineDash([5, 4]);
    this.tie(pen, tie, true);
    pen.restore();
  }

  disc(node) {
    const { pen } = this;
    pen.beginPath();
    pen.arc(node.sx, node.sy, node.sr, 0, 2 * Math.PI);
    pen.fillStyle = node.colour;
    pen.fill();
    pen.strokeStyle = "rgba(28, 36, 48, 0.5)";
    pen.lineWidth = Math.min(1, node.sr / 7);
    pen.stroke();
    if (node.barred && node.sr > 3) this.strike(node, [1]);
  }

  /** Draws a stroke across a node for each slope, which is 1 or -1. */
  strike({ sx, sy, sr }, slopes) {
    const d = 0.75 * sr;
    this.outline(() => slopes.forEach((slope) => {
      this.pen.moveTo(sx - d, sy + slope * d);
      this.pen.lineTo(sx + d, sy - slope * d);
    }), INK, 1.25);
  }

  /** How far a node's mark extends. Marks are finer when there are many. */
  reach(node) {
    return node.sr + (!node.marked && !node.hit ? 0 : this.marked.length > 100 ? 1.5 : 3.5);
  }

  /** How far its corners extend. A diamond is wider, and wider still round a target's ring. */
  extent(node) {
    return this.reach(node) * (node.hit ? 1.6 : !node.opponent ? 1 : node.rank > 0 ? 1.6 : 1.35);
  }

  mark(node, links) {
    const { pen } = this;
    const { sx: x, sy: y } = node;
    const r = this.reach(node);
    const weight = this.marked.length > 100 ? 0.9 : 1.75;
    if (node.opponent) {
      const d = this.extent(node);
      this.outline(() => [[0, -d], [d, 0], [0, d], [-d, 0]].forEach(([dx, dy]) => pen.lineTo(x + dx, y + dy)), INK, weight);
    }
    if (node.ours) this.outline(() => pen.rect(x - r, y - r, 2 * r, 2 * r), INK, weight);
    if (node.hit) {
      const d = 1.15 * r;
      this.outline(() => [[-1.5, -0.87], [1.5, -0.87], [0, 1.73]].forEach(([dx, dy]) => pen.lineTo(x + dx * d, y + dy * d)), HOSTILE, weight);
    }
    const moved = node.rank > 0 && node.rank <= links;
    if (moved && this.pairs.length === 0) this.outline(() => pen.arc(x, y, r - (node.opponent ? 1 : 0), 0, 2 * Math.PI), INK, weight);
    this.disc(moved && node.removed ? { ...node, colour: "#fff" } : node);
    if (moved && node.removed) this.strike(node, [1, -1]);
  }

  /** Strokes a closed shape over a white halo. */
  outline(trace, colour, weight) {
    const { pen } = this;
    pen.beginPath();
    trace();
    pen.closePath();
    for (const [style, width] of [["#fff", 2.4 * weight], [colour, weight]]) {
      pen.strokeStyle = style;
      pen.lineWidth = width;
      pen.stroke();
    }
  }
}
