// The chart of the outcome and the histograms, as SVG drawn to the width of the page.

/** Returns round values from low to high, and the decimals that they need. */
function ticks(low, high, most, whole) {
  const least = Math.max((high - low) / most, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((multiple) => multiple * power).find((size) => size >= least);
  const first = Math.ceil(low / step - 1e-9);
  const values = range(Math.floor(high / step + 1e-9) - first + 1).map((i) => (first + i) * step);
  return { values, digits: clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 12) };
}

/** Draws a pair of axes. Each is {low, high, title, whole, opinion, bare}. */
function axes(width, height, label, across, up) {
  const labelled = (axis, most) => {
    const { values, digits } = ticks(axis.low, axis.high, most, axis.whole);
    return values.map((value) => [value, axis.opinion && value !== 0 ? signed(value, digits) : grouped(value)]);
  };
  const rows = up.bare ? [] : labelled(up, height / 45);
  const left = 12 + 7 * Math.max(1, ...rows.map(([, text]) => text.length)) + (up.title ? 22 : 0);
  const [right, top, bottom] = [width - 16, 10, height - 44];
  const x = (value) => left + ((value - across.low) / (across.high - across.low)) * (right - left);
  const y = (value) => bottom - ((value - up.low) / (up.high - up.low)) * (bottom - top);
  const root = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  for (const [value, text] of rows) {
    root.append(svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }));
    root.append(svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, text));
  }
  const longest = Math.max(...labelled(across, 5).map(([, text]) => text.length));
  for (const [value, text] of labelled(across, Math.max(3, (right - left) / (22 + 7 * longest)))) {
    root.append(svg("line", { class: "axis", x1: x(value), x2: x(value), y1: bottom, y2: bottom + 4 }));
    root.append(svg("text", { x: Math.min(x(value), width - 4 * text.length), y: bottom + 18, "text-anchor": "middle" }, text));
  }
  root.append(svg("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }));
  root.append(svg("text", { class: "title", x: (left + right) / 2, y: height - 8, "text-anchor": "middle" }, across.title));
  if (up.title) root.append(svg("text", { class: "title", transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, up.title));
  return { root, x, y };
}

/** The first style is the plan's alone. */
const curveStyle = (series) => `curve-${series === 0 ? 0 : 1 + ((series - 1) % 5)}`;

/** The plan has round markers and the others square ones. */
function marker(series, x, y) {
  return series === 0
    ? svg("circle", { class: "marker", cx: x, cy: y, r: 4.5 })
    : svg("rect", { class: "marker", x: x - 4, y: y - 4, width: 8, height: 8 });
}

class OutcomeChart {
  constructor({ outcome }) {
    Object.assign(this, { outcome, digits: outcome.digits, box: byId("outcome-chart"), cursor: svg("circle", { class: "cursor", r: 8 }) });
    const sample = (name, ...extra) => svg("svg", { class: name, width: 32, height: 12, "aria-hidden": true }, svg("line", { x2: 32, y1: 6, y2: 6 }), ...extra);
    this.entries = [
      ...outcome.curves.map((curve, i) => html("li", {}, sample(`${curveStyle(i)} ${curve.x.length > 1 ? "" : "point"}`, marker(i, 16, 6)), `${curve.name}: ${curve.text}`)),
      ...outcome.levels.map((level, i) => html("li", {}, sample(`level-${i}`), `${level.name}: ${level.text}`)),
    ];
    byId("outcome-legend").append(...this.entries);
    byId("finish").hidden = this.entries.length < 2 || this.entries.length > 7; // many plans have their table
    onResize(this.box, () => this.draw());
    onResize(byId("finish-chart"), () => byId("finish-chart").replaceChildren(drawFinish(byId("finish-chart").clientWidth, outcome)));
  }

  draw() {
    const { curves, levels, xLabel, yLabel, opinion, xMax, byCost } = this.outcome;
    const width = this.box.clientWidth;
    const heights = [...curves.flatMap((curve) => curve.y), ...levels.map((level) => level.y)];
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    const pad = high - low > 1e-8 ? 0.06 * (high - low) : 0.05;
    const label = `${yLabel} against ${xLabel.toLowerCase()}. ${this.entries.map((entry) => entry.textContent).join(". ")}.`;
    const { root, x, y } = (this.axes = axes(width, clamp(0.45 * width, 280, 360), label,
      { low: 0, high: xMax, title: xLabel, whole: !byCost },
      { low: low - pad, high: high + pad, title: yLabel, opinion }));
    levels.forEach((level, i) => root.append(svg("line", { class: `level-${i}`, x1: x(0), x2: x(xMax), y1: y(level.y), y2: y(level.y) })));
    // Where the curves coincide, the dashed line lies over the solid one and the plan's markers on top.
    const [lines, markers] = [0, 1].map((part) => curves.map((curve, i) => this.curve(curve, i, width)[part]));
    root.append(...lines, ...markers.reverse());
    this.box.replaceChildren(root);
    if (this.frame) this.show(this.frame);
  }

  curve(curve, series, width) {
    const points = curve.x.map((value, i) => [this.axes.x(value), this.axes.y(curve.y[i])]);
    const group = svg("g", { class: curveStyle(series) });
    points.forEach(([x, y], i) => {
      if (points.length > width / 14 && i < points.length - 1) return;
      const tip = svg("title", {}, `${curve.name} at ${grouped(curve.x[i])}: ${this.outcome.opinion ? signed(curve.y[i], this.digits) : curve.y[i].toFixed(this.digits)}`);
      group.append(fill(marker(series, x, y), {}, [tip]));
    });
    return [svg("polyline", { class: curveStyle(series), points: points.join(" ") }), group];
  }

  /** Rings the point that the slider is at. */
  show(frame) {
    this.frame = frame;
    this.axes?.root.append(fill(this.cursor, { cx: this.axes.x(frame.x), cy: this.axes.y(frame.y) }, []));
  }
}

/** A close view of the last values, which on a large network lie too near to tell apart on the curves. */
function drawFinish(width, { curves, levels, yLabel, opinion }) {
  const rows = [
    ...curves.map((curve, i) => ({ ...curve, value: curve.y.at(-1), style: curveStyle(i), mark: (x, y) => marker(i, x, y) })),
    ...levels.map((level, i) => ({ ...level, value: level.y, style: `level-${i}`, mark: (x, y) => svg("line", { x1: x, x2: x, y1: y - 10, y2: y + 10 }) })),
  ];
  // Rows rise with their value, and the plan stands above a baseline that only equals it.
  const height = (row) => row.value - (/curve-[^0]/.test(row.style) ? 1e-8 : 0);
  rows.sort((a, b) => height(a) - height(b));
  const [low, high] = [rows[0].value, rows.at(-1).value];
  const pad = high - low > 1e-8 ? 0.2 * (high - low) : 0.01;
  const { root, x, y } = axes(width, 60 + 54 * rows.length, rows.map((row) => `${row.name}: ${row.text}`).join(". "),
    { low: low - pad, high: high + pad, title: yLabel, opinion },
    { low: -0.4, high: rows.length - 0.3, bare: true });
  rows.forEach((row, i) => root.append(
    svg("line", { class: "grid", x1: x(low - pad), x2: x(high + pad), y1: y(i), y2: y(i) }),
    svg("text", { class: "title", x: x(low - pad), y: y(i) - 16 }, row.name.replace(/ \(.*\)$/, "")),
    svg("text", { class: "title", x: x(high + pad), y: y(i) - 16, "text-anchor": "end" }, row.text),
    svg("g", { class: row.style }, row.mark(x(row.value), y(i)))));
  return root;
}

function setUpHistograms({ before, after, detail }, states) {
  const tallest = Math.max(...(before ?? after).counts, ...after.counts);
  const last = before ? states[1] : states[0];
  const panels = [...(before ? [[states[0], "", before, tallest]] : []), [last, "", after, tallest]];
  if (detail) {
    const left = detail.outside > 0 ? ` (${grouped(detail.outside)} outside)` : "";
    panels.push([`${last}, magnified`, left, detail, Math.max(...detail.counts)]);
  }
  const boxes = panels.map(([title, aside]) => {
    const box = html("div", { class: "chart" });
    byId("histograms").append(html("figure", {}, html("figcaption", {}, html("b", {}, title), aside), box));
    return box;
  });
  panels.forEach(([title, , histogram, top], i) =>
    onResize(boxes[i], () => boxes[i].replaceChildren(drawHistogram(boxes[i].clientWidth, title, histogram, top))));
}

function drawHistogram(width, title, { low, high, counts }, tallest) {
  const bin = (high - low) / counts.length;
  const centre = (i) => low + (i + 0.5) * bin;
  const digits = decimalsFor(bin);
  const label = `${title}: a histogram of opinions, whose fullest bin is at ${signed(centre(counts.indexOf(Math.max(...counts))), digits)}.`;
  const { root, x, y } = axes(width, 200, label,
    { low, high, title: "Opinion", opinion: true },
    { low: 0, high: 1.05 * tallest, title: "People", whole: true });
  counts.forEach((count, i) => {
    if (count === 0) return;
    const height = Math.max(1.5, y(0) - y(count)); // a lone node stays visible
    const tip = svg("title", {}, `${grouped(count)} near ${signed(centre(i), digits)}`);
    root.append(svg("rect", { x: x(low + i * bin), y: y(0) - height, width: x(low + bin) - x(low), height, fill: opinionColour(centre(i)) }, tip));
  });
  return root;
}
