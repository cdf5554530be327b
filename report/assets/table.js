// The table of nodes: sorted, filtered and shown a page at a time.

const PAGE_ROWS = 15;

class NodeTable {
  /** onChoose(node) is called when a name is pressed. */
  constructor(data, nodes, onChoose) {
    Object.assign(this, { onChoose, table: byId("node-table"), page: 0 });
    this.nodes = [...nodes].sort(byImportance);
    this.columns = this.columnsOf(data);
    this.headings = this.columns.map((column) => {
      const button = html("button", { type: "button", class: "link" }, column.name);
      button.addEventListener("click", () => this.sortBy(column, column === this.column ? -this.direction : column.text ? 1 : -1));
      return html("th", { scope: "col", class: column.text ? "text" : "" }, button);
    });
    this.table.tHead.append(html("tr", {}, ...this.headings));
    byId("filter").addEventListener("input", () => this.sortBy(this.column, this.direction));
    byId("previous").addEventListener("click", () => this.show(this.page - 1));
    byId("next").addEventListener("click", () => this.show(this.page + 1));
    this.sortBy(this.columns.find((column) => column.name === "Role"), 1);
  }

  columnsOf({ nodes, digits, directed, groupName }) {
    const collator = new Intl.Collator("en", { numeric: true });
    const text = (name, of) => ({ name, text: true, show: of, compare: (a, b) => collator.compare(of(a), of(b)) });
    const number = (name, of, write) => ({ name, show: (node) => write(of(node)), compare: (a, b) => of(a) - of(b) });
    const opinion = (x) => signed(x, digits);
    return [
      text("Node", (node) => node.name),
      number("Before", (node) => node.before, opinion),
      number("After", (node) => node.after, opinion),
      number("Change", (node) => node.after - node.before, opinion),
      number(directed ? "Listeners" : "Ties", (node) => node.listeners, grouped),
      ...nodes.given.map(({ name, values }) => number(name, (node) => Number(values[node.row]), grouped)),
      ...(nodes.group ? [text(groupName, (node) => node.group)] : []),
      { ...text("Role", (node) => node.role), compare: byImportance },
    ];
  }

  sortBy(column, direction) {
    Object.assign(this, { column, direction });
    const query = folded(byId("filter").value.trim());
    const matches = (node) => [node.id, node.name, node.role, node.group].some((text) => folded(text).includes(query));
    this.rows = this.nodes.filter((node) => !query || matches(node)).sort((a, b) => direction * column.compare(a, b));
    this.headings.forEach((heading, i) => {
      if (this.columns[i] === column) heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      else heading.removeAttribute("aria-sort");
    });
    this.show(0);
  }

  show(page) {
    const last = Math.max(0, Math.ceil(this.rows.length / PAGE_ROWS) - 1);
    this.page = clamp(page, 0, last);
    const first = this.page * PAGE_ROWS;
    const rows = this.rows.slice(first, first + PAGE_ROWS);
    this.table.tBodies[0].replaceChildren(...rows.map((node) => this.row(node)));
    byId("table-status").textContent = rows.length > 0
      ? `Rows ${grouped(first + 1)} to ${grouped(first + rows.length)} of ${grouped(this.rows.length)}`
      : "No node matches";
    // A button that is really disabled would drop the keyboard's focus.
    byId("previous").setAttribute("aria-disabled", this.page === 0);
    byId("next").setAttribute("aria-disabled", this.page === last);
  }

  row(node) {
    const button = html("button", { type: "button", class: "link", title: `Show ${node.name} in the picture` }, ...nameOf(node));
    button.addEventListener("click", () => this.onChoose(node));
    const cells = this.columns.slice(1).map((column) => html("td", { class: column.text ? "text" : "" }, column.show(node)));
    return html("tr", {}, html("th", { scope: "row", class: "text" }, button), ...cells);
  }
}
