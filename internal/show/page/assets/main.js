// Puts the parts together.

function foldTargets() {
  const [button, rows] = [byId("show-targets"), byId("more-targets")];
  if (!rows) return;
  const show = (open) => {
    rows.hidden = !open;
    button.setAttribute("aria-expanded", open);
    button.textContent = open ? "Show fewer." : `Show ${grouped(rows.querySelectorAll("th").length)} more.`;
  };
  button.addEventListener("click", () => show(rows.hidden));
  addEventListener("beforeprint", () => show(true));
  show(false);
}

/** A browser would break a line inside --flag. */
function keepFlagsWhole() {
  for (const element of document.querySelectorAll("code, .notes li")) {
    const parts = element.textContent.split(/(--[a-z-]{1,20})/);
    element.replaceChildren(...parts.map((part, i) => (i % 2 ? html("span", { class: "flag" }, part) : part)));
  }
}

function main() {
  const data = JSON.parse(byId("data").textContent);
  const network = readNodes(data);
  document.documentElement.classList.add("ready");
  foldTargets();
  keepFlagsWhole();
  byId("outcome").hidden = data.outcome.curves[0].x.length < 2;
  const chart = new OutcomeChart(data);
  const view = new NetworkView((frame) => data.frames.length > 1 && chart.show(frame), () => {});
  view.load(data, network);
  setUpSearch((node) => view.visit(node))(network.nodes, data.nodes.all);
  setUpHistograms(data.opinions, data.states);
  const table = new NodeTable((node) => {
    view.visit(node);
    byId("stage").scrollIntoView({ block: "center" });
    byId("canvas").focus({ preventScroll: true });
  });
  table.load(data, network.nodes);
}

main();
