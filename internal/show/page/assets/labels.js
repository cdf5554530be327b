// Names in the picture: the marked nodes', and everyone's when few are in view.

const LABEL_HEIGHT = 16;

/** The nodes come in order of importance. A label goes where it hides no named node or label. */
function drawLabels(painter, visible, links) {
  const { pen, width, height } = painter;
  const room = (width * height) / 4500;
  const linked = (node) => node.rank > 0 && node.rank <= links;
  const marked = (node) => linked(node) || node.opponent || node.ours || node.hit;
  const named = visible.length <= room ? visible : visible.filter(marked).slice(0, room / 2);
  const spelt = new Set(visible.length <= room ? named : named.slice(0, room / 5)); // other targets show just their number
  const square = (node, r = painter.reach(node)) => ({ x: node.sx - r, y: node.sy - r, w: 2 * r, h: 2 * r });
  const taken = named.filter(marked).map((node) => square(node));
  const plain = named.filter((node) => !marked(node)).map((node) => square(node));
  const clearOf = (boxes) => (a) => boxes.every((b) => a.x >= b.x + b.w || b.x >= a.x + a.w || a.y >= b.y + b.h || b.y >= a.y + a.h);
  const inside = ({ x, y, w, h }) => x > 0 && y > 0 && x + w < width && y + h < height;
  const family = getComputedStyle(painter.canvas).fontFamily;
  pen.textBaseline = "middle";
  for (const node of named) {
    const letters = [...node.name];
    const name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : node.name;
    const badge = linked(node) ? 10 + 6 * String(node.rank).length : 0;
    pen.font = `${linked(node) ? 700 : 400} ${marked(node) ? 12 : 11}px ${family}`;
    const gap = painter.extent(node) + 1.5;
    const place = (w) => {
      const places = placesAround(node, gap, w).filter(inside).filter(clearOf(taken));
      return places.find(clearOf(plain)) ?? (marked(node) && places[0]);
    };
    const full = spelt.has(node) && place(badge + pen.measureText(name).width + 6);
    const [box, text] = full ? [full, name] : [badge && place(badge), ""];
    if (!box) continue;
    taken.push(box);
    lozenge(pen, box, marked(node) ? "#ffffffe6" : "#ffffff99", text, box.x + badge + 3, marked(node) ? INK : "#56606e");
    if (!badge) continue;
    pen.font = `700 10px ${family}`;
    lozenge(pen, { ...box, w: badge }, INK, node.rank, box.x + (badge - pen.measureText(node.rank).width) / 2, "#fff");
  }
}

function placesAround({ sx, sy }, gap, w) {
  const [h, corner] = [LABEL_HEIGHT, 0.75 * gap];
  return [
    [gap, -h / 2], [-gap - w, -h / 2], [-w / 2, -gap - h], [-w / 2, gap],
    [corner, -corner - h], [corner, corner], [-corner - w, -corner - h], [-corner - w, corner],
  ].map(([dx, dy]) => ({ x: sx + dx, y: sy + dy, w, h }));
}

function lozenge(pen, { x, y, w, h }, background, text, textX, colour) {
  pen.beginPath();
  pen.roundRect(x, y, w, h, h / 2);
  pen.fillStyle = background;
  pen.fill();
  pen.fillStyle = colour;
  pen.fillText(text, textX, y + h / 2 + 0.5);
}
