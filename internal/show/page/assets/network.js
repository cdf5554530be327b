// The picture's state: the slider's step, the colour scale and the node in focus.

class NetworkView {
  /** onStep(frame) is called whenever the slider moves, and onSelect(node) when the choice of node changes. */
  constructor(onStep, onSelect) {
    Object.assign(this, { onStep, onSelect, canvas: byId("canvas"), selected: null, hovered: null });
    this.painter = new Painter(this.canvas);
    this.camera = new Camera(this.canvas, [], () => this.moved(), (x, y, pressed) => this.point(x, y, pressed));
    this.listen();
    onResize(this.canvas, () => this.data && this.fit());
  }

  /** Shows a plan. If the nodes lie where they did, the view stays as it is. */
  load(data, network, samePlaces = false) {
    const slider = byId("slider");
    Object.assign(this, { data, drawn: network.drawn, hovered: null, selected: network.nodes.find(({ id }) => id === this.selected?.id) ?? null });
    this.painter.load(network, data);
    this.camera.nodes = network.drawn;
    slider.value = slider.max = data.frames.length - 1;
    slider.hidden = data.frames.length === 1;
    if (!samePlaces) byId("scales").querySelector(`[value=${data.scale}]`).checked = true;
    byId("sampled").textContent = data.sampled;
    showMarks(data);
    this.step();
    const { width, height, zoom, panX, panY } = this.camera;
    if (samePlaces && width === this.canvas.clientWidth && height === this.canvas.clientHeight) this.camera.moveTo(zoom, panX, panY);
    else this.fit();
    this.onSelect(this.selected);
  }

  fit() {
    this.painter.resize();
    this.camera.resize();
    this.settle();
  }

  listen() {
    byId("slider").addEventListener("input", () => this.step());
    byId("scales").addEventListener("change", () => this.step());
    const keys = { ...this.camera.keys(), n: () => this.visitMarked(1), p: () => this.visitMarked(-1), escape: () => this.select(null) };
    for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) byId(id).addEventListener("click", keys[key]);
    this.canvas.addEventListener("keydown", (event) => {
      const act = keys[event.key.toLowerCase()];
      if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      act();
    });
  }

  step() {
    const { frames } = this.data;
    const frame = (this.frame = frames[byId("slider").value]);
    this.opinions = readOpinions(frame);
    const scale = SCALES[byId("scales").querySelector(":checked").value](this);
    const attacked = new Set(frame.reply);
    for (const node of this.drawn) Object.assign(node, { colour: colourAt(scale.ramp, scale.place(node)), hit: attacked.has(node.row) });
    showScale(scale);
    byId("step").replaceChildren(html("b", {}, frame.label), ` · ${frame.text}`);
    byId("slider").setAttribute("aria-valuetext", byId("step").textContent);
    this.onStep(frame);
    this.describe();
    this.repaint();
  }

  moved() {
    clearTimeout(this.timer);
    if (this.painter.ties.length < 3000) this.painter.renewTies(this.camera);
    else this.timer = setTimeout(() => this.settle(), 150);
    this.repaint();
  }

  settle() {
    clearTimeout(this.timer);
    this.painter.renewTies(this.camera);
    this.paint();
  }

  repaint() {
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      if (this.painter.tieView) this.paint();
    });
  }

  paint() {
    const node = this.hovered ?? this.selected;
    this.painter.paint(this.camera, this.frame.links, node?.drawn ? node : null);
    const box = byId("details");
    const [width, height] = [box.offsetWidth, box.offsetHeight];
    const { sx = 0, sy = 0, sr = 0 } = node ?? {};
    const x = sx + sr + 14 + width < this.camera.width ? sx + sr + 14 : sx - sr - 14 - width;
    const y = sy + sr + 10 + height < this.camera.height ? sy + sr + 10 : sy - sr - 10 - height;
    box.style.transform = `translate(${clamp(x, 4, this.camera.width - width - 4)}px, ${clamp(y, 4, this.camera.height - height - 4)}px)`;
  }

  point(x, y, pressed) {
    let [nearest, least] = [null, pressed ? 14 : 6];
    for (const node of this.drawn) {
      const distance = Math.hypot(node.sx - x, node.sy - y) - this.painter.reach(node);
      if (distance < least) [nearest, least] = [node, distance];
    }
    this.canvas.classList.toggle("pointing", nearest !== null);
    if (pressed) this.select(nearest);
    else if (nearest !== this.hovered) {
      this.hovered = nearest;
      this.describe();
      this.repaint();
    }
  }

  select(node) {
    [this.selected, this.hovered] = [node, null];
    this.onSelect(node);
    this.describe();
    this.repaint();
  }

  visit(node) {
    if (node.drawn) this.camera.visit(node);
    this.select(node);
  }

  visitMarked(direction) {
    const tour = this.painter.marked.length > 0 ? this.painter.marked : this.painter.important;
    const place = tour.indexOf(this.selected);
    this.visit(tour.at(place < 0 ? Math.min(0, direction) : (place + direction) % tour.length));
  }

  describe() {
    const node = this.hovered ?? this.selected;
    if (!node) return byId("details").replaceChildren();
    const { digits, directed, nodes, states, frames } = this.data;
    const between = node.drawn && this.frame !== frames[0] && (this.frame !== frames.at(-1) || this.frame.shows.startsWith("expected")) && !node.removed;
    const lines = [
      [counted(node.listeners, directed ? "listener" : "tie"), node.role].filter(Boolean).join(", "),
      ...node.groups.map((group, i) => group && `${nodes.groups[i].name}: ${group}`),
      between && `At this step, ${this.frame.shows}: ${signed(this.opinions[node.row], Math.min(digits, 6))}`,
      `${states[0]}: ${signed(node.before, digits)}`,
      frames.length > 1 && !node.removed && `${states[1]}: ${signed(node.after, digits)}`,
      node.mainName && node.main !== node.rank && `Moved most by ${node.mainName}`,
      !node.drawn && "Not in the sample that is drawn",
    ];
    byId("details").replaceChildren(html("b", {}, ...nameOf(node)), ...lines.filter(Boolean).map((line) => html("p", {}, line)));
  }
}

/** Fills the key with the marks that the picture has. */
function showMarks({ nodes, directed, shape, mark, attackMark }) {
  const ring = (d) => svg("path", { class: "ring", d });
  const shapes = {
    cross: ring("M-5-5 5 5M-5 5 5-5"),
    line: svg("path", { class: "ring added", d: "M-10 0H10" }),
    dashed: svg("path", { class: "ring hostile", d: "M-10 0H10", "stroke-dasharray": "5 3" }),
  };
  const marks = [
    [nodes.moves, shapes[shape] ?? svg("circle", { class: "ring", r: 8 }), `${mark}, numbered in order`],
    [nodes.reply, svg("path", { class: "ring hostile", d: "M-9-6H9L0 10z" }), attackMark],
    [nodes.opponent, ring("M0-9 9 0 0 9-9 0z"), "Linked to the opponent"],
    [nodes.ours, ring("M-7-7H7V7H-7z"), "Already linked to us"],
    [nodes.barred, ring("M-5 5 5-5"), "Not eligible"],
  ];
  const entries = marks.filter(([rows]) => rows.length > 0).map(([, sample, words]) =>
    html("li", {}, svg("svg", { viewBox: "-10 -10 20 20", "aria-hidden": true }, svg("circle", { r: sample === shapes.line || sample === shapes.dashed ? 0 : 4.5 }), sample), words));
  const sizes = directed ? "Larger dots have more listeners. Arrows point to the listener" : "Larger dots have more ties";
  byId("marks").replaceChildren(...entries, html("li", {}, sizes));
}
