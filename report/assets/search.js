// The box that finds a node by its id or label.

function setUpSearch(nodes, allNodes, onChoose) {
  const [input, list] = [byId("search"), byId("matches")];
  const entries = [...nodes].sort(byImportance).map((node) => ({ node, names: [folded(node.id), folded(node.name)] }));
  let matches = [];
  let active = 0;

  /** Whole names come first, then those that begin with the query, then those that contain it. */
  function find(query) {
    const tests = [(name) => name === query, (name) => name.startsWith(query), (name) => name.includes(query)];
    const found = tests.flatMap((test) => entries.filter(({ names }) => names.some(test)).slice(0, 8));
    return [...new Set(found)].slice(0, 8).map(({ node }) => node);
  }

  function show(open) {
    const options = matches.map((node, i) => {
      const option = html("li", { id: `match-${i}`, role: "option", "aria-selected": i === active }, ...nameOf(node));
      option.addEventListener("click", () => choose(node));
      return option;
    });
    const none = nodes.length < allNodes ? `Not among the ${grouped(nodes.length)} nodes in this report` : "No such node";
    list.replaceChildren(...(options.length > 0 ? options : [html("li", { role: "option", "aria-disabled": true }, none)]));
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
    input.setAttribute("aria-activedescendant", open && options.length > 0 ? `match-${active}` : "");
  }

  function choose(node) {
    show(false);
    onChoose(node);
  }

  input.addEventListener("input", () => {
    const query = folded(input.value.trim());
    [matches, active] = [query ? find(query) : [], 0];
    show(query !== "");
  });
  input.addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key];
    if (event.key === "Escape") show(false);
    if (matches.length === 0) return;
    if (event.key === "Enter") choose(matches[active]);
    if (move === undefined) return;
    event.preventDefault();
    active = (active + move) % matches.length;
    show(true);
  });
  input.addEventListener("blur", () => show(false));
  // A press on the list must not close it, by blurring the box, before the click arrives.
  list.addEventListener("mousedown", (event) => event.preventDefault());
}
