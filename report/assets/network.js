// The picture's state: the slider's step, the colour scale and the node in focus.

class NetworkView {
  /** onStep(frame) is called whenever the slider moves. */
  constructor(data, { drawn, ties }, onStep) {
    Object.assign(this, { data, drawn, onStep, canvas: byId("canvas"), selected: null, hovered: null });
    this.painter = new Painter(this.canvas, drawn, ties);
    this.camera = new Camera(this.canvas, drawn, () => this.moved(), (x, y, pressed) => this.point(x, y, pressed));
    this.listen();
    onResize(this.canvas, () => {
      this.painter.resize();
      this.camera.resize();
      this.settle();
    });
  }

  listen() {
    const slider = byId("slider");
    slider.value = slider.max = this.data.frames.length - 1;
    slider.hidden = this.data.frames.length === 1;
    slider.addEventListener("input", () => this.step());
    byId("scales").querySelector(`[value=${defaultScale(readOpinions(this.data.frames.at(-1)))}]`).checked = true;
    byId("scales").addEventListener("change", () => this.step());
    const keys = { ...this.camera.keys(), n: () => this.visitMarked(1), p: () => this.visitMarked(-1), escape: () => this.select(null) };
    for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) byId(id).addEventListener("click", keys[key]);
    this.canvas.addEventListener("keydown", (event) => {
      const act = keys[event.key.toLowerCase()];
      if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      act();
    });
    this.step();
  }

  step() {
    const { frames, step, digits } = this.data;
    const frame = (this.frame = frames[byId("slider").value]);
    this.opinions = readOpinions(frame);
    const scale = SCALES[byId("scales").querySelector(":checked").value](this);
    for (const node of this.drawn) node.colour = colourAt(scale.ramp, scale.place(node));
    showScale(scale);
    const all = frames.at(-1).links;
    const done = frame.links === 0 ? `No new ${step}` : `${grouped(frame.links)} of ${counted(all, step)}`;
    byId("step").replaceChildren(html("b", {}, done), `: mean opinion ${signed(frame.mean, digits)}`);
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
    const { digits, directed, groupName } = this.data;
    const between = node.drawn && this.frame.links > 0 && this.frame !== this.data.frames.at(-1);
    const lines = [
      [counted(node.listeners, directed ? "listener" : "tie"), node.role].filter(Boolean).join(", "),
      node.group && `${groupName}: ${node.group}`,
      between && `At this step ${signed(this.opinions[node.row], Math.min(digits, 6))}`,
      `Before ${signed(node.before, digits)}, after ${signed(node.after, digits)}`,
      !node.drawn && "Not in the sample that is drawn",
    ];
    byId("details").replaceChildren(html("b", {}, ...nameOf(node)), ...lines.filter(Boolean).map((line) => html("p", {}, line)));
  }
}
