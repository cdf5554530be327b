// Colour scales. The program appends RAMPS, the colours of each, which its own drawings share.

/** Returns the colour at t, from 0 to 1, along a ramp. */
function colourAt(ramp, t) {
  const place = clamp(t, 0, 1) * (ramp.length - 1);
  const i = Math.min(Math.floor(place), ramp.length - 2);
  const [low, high] = [ramp[i], ramp[i + 1]].map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  return `rgb(${low.map((from, c) => Math.round(from + (high[c] - from) * (place - i)))})`;
}

const opinionColour = (x) => colourAt(RAMPS.opinion, (x + 1) / 2);

// Each scale gives its ramp, a node's place on it, three labels and a note; a magnified one
// also gives the window of opinions that it spans.
const SCALES = {
  opinion: ({ opinions, frame }) => ({
    ramp: RAMPS.opinion,
    place: (node) => (opinions[node.row] + 1) / 2,
    labels: ["−1 opponent", "0", "ours +1"],
    note: `Colour is each person’s ${frame.shows}, on the full scale.`,
  }),

  magnified({ opinions, frame }) {
    const centre = frame.typical;
    const distances = opinions.map((x) => Math.abs(x - centre));
    // Differences below this are rounding, and are not to be magnified into a pattern.
    const noise = 1e-6;
    const reach = [0.85, 0.99, 1].map((share) => quantile(distances, share)).find((d) => d > noise);
    if (reach === undefined) {
      return { ramp: RAMPS.magnified, window: [centre, centre], place: () => 0.5, labels: ["", signed(centre, 4), ""], note: "All these people hold the same opinion." };
    }
    const [low, high] = [Math.max(-1, centre - reach), Math.min(1, centre + reach)];
    const digits = decimalsFor(reach);
    const share = (100 * (high - low)) / 2;
    return {
      ramp: RAMPS.magnified,
      window: [low, high],
      place: ({ row }) => 0.5 + (opinions[row] - centre) / (2 * Math.max(noise, opinions[row] < centre ? centre - low : high - centre)),
      labels: [`≤ ${signed(low, digits)}`, signed(centre, digits), `≥ ${signed(high, digits)}`],
      note: `Colour is each person’s ${frame.shows}. The colours span only the boxed ${grouped(Number(share.toPrecision(2)))}% of the full scale, and are reset at each step. ` +
        "Purple is below the typical opinion and green above it, whichever side that is on.",
    };
  },

  change({ opinions, drawn, data }) {
    // The furthest few would leave all the rest pale.
    const shifts = drawn.map((node) => Math.abs(node.after - node.before || 0));
    const end = [0.98, 1].map((share) => quantile(shifts, share)).find((shift) => shift > 1e-6) ?? 1;
    const digits = decimalsFor(end);
    return {
      ramp: RAMPS.change,
      place: (node) => 0.5 + (opinions[node.row] - node.before) / (2 * end),
      labels: [`≤ ${signed(-end, digits)}`, "0", `≥ ${signed(end, digits)}`],
      note: `Colour is how far ${data.cause} has moved each person: brown towards the opponent’s opinion, and green towards ours.`,
    };
  },
};

function showScale({ ramp, labels, note, window }) {
  const gradient = (colours) => `linear-gradient(to right, ${colours})`;
  byId("ramp").style.background = gradient(ramp);
  byId("locator").hidden = !window;
  if (window) {
    byId("whole-ramp").style.background = gradient(RAMPS.opinion);
    Object.assign(byId("window").style, { left: `${50 * (window[0] + 1)}%`, width: `${50 * (window[1] - window[0])}%` });
  }
  byId("ramp-labels").replaceChildren(...labels.map((label) => html("span", {}, label)));
  byId("scale-note").textContent = note;
}
