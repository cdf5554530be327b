// The table of people: sorted, filtered and shown a page at a time.

const PAGE_ROWS = 15;
const PRINTED_ROWS = 1000;

const collator = new Intl.Collator("en", { numeric: true });

/** Numbers come by value, then text, then the blank. */
function compareGroups(a, b) {
  const kind = (group) => (group.trim() === "" ? 2 : Number.isFinite(Number(group)) ? 0 : 1);
  return kind(a) - kind(b) || (kind(a) === 0 ? Number(a) - Number(b) : collator.compare(a, b));
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function csvCell(value) {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value).replace("Infinity", "inf");
  const text = /^[=+\-@\t\r]/.test(value) && !Number.isFinite(Number(value)) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

class NodeTable {
  /** onChoose(node) is called when a name is pressed. If given, controls(node) fills a column of its own. */
  constructor(onChoose, controls) {
    Object.assign(this, { onChoose, controls, table: byId("node-table"), page: 0, pageRows: PAGE_ROWS, sorted: -1, direction: 1 });
    byId("filter").addEventListener("input", () => this.arrange(0));
    byId("previous").addEventListener("click", () => this.show(this.page - 1));
    byId("next").addEventListener("click", () => this.show(this.page + 1));
    byId("download-table").addEventListener("click", () => download("people.csv", new Blob(["\ufeff", this.csv()], { type: "text/csv" })));
    addEventListener("beforeprint", () => {
      const { page } = this;
      this.pageRows = PRINTED_ROWS;
      this.show(0);
      addEventListener("afterprint", () => Object.assign(this, { pageRows: PAGE_ROWS }).show(page), { once: true });
    });
  }

  load(data, nodes) {
    const sortedName = this.columns?.at(this.sorted).name;
    this.nodes = [...nodes].sort(byImportance);
    this.columns = this.columnsOf(data);
    this.sorted = this.columns.findLastIndex(({ name }) => name === (sortedName ?? "Role"));
    this.headings = this.columns.map((column, i) => {
      const button = html("button", { type: "button", class: "link" }, column.name);
      button.addEventListener("click", () => {
        [this.sorted, this.direction] = [i, i === this.sorted ? -this.direction : column.text ? 1 : -1];
        this.arrange(0);
      });
      return html("th", { scope: "col", class: column.text ? "text" : "" }, button);
    });
    const marks = this.controls ? [html("th", { scope: "col", class: "text" }, "Mark")] : [];
    this.table.tHead.replaceChildren(html("tr", {}, this.headings[0], ...marks, ...this.headings.slice(1)));
    const { all } = data.nodes;
    byId("unlisted").textContent = nodes.length < all ? `These are the ${grouped(nodes.length)} people who are drawn or marked. An export has all ${grouped(all)}.` : "";
    this.arrange(this.page);
  }

  columnsOf({ nodes, digits, directed, states, frames }) {
    const text = (name, of, compare = collator.compare) => ({ name, text: true, of, show: of, compare: (a, b) => compare(of(a), of(b)) });
    const least = (x) => (Number.isNaN(x) ? -Number.MAX_VALUE : x);
    const number = (name, of, write) => ({ name, of, show: (node) => (Number.isNaN(of(node)) ? "" : write(of(node))), compare: (a, b) => least(of(a)) - least(of(b)) });
    const opinion = (x) => signed(x, digits);
    const exact = (x) => x.toLocaleString("en-GB", { maximumSignificantDigits: 15 }).replace("-", "−");
    return [
      text("Person", (node) => node.name),
      number(states[0], (node) => node.before, opinion),
      ...(frames.length > 1 ? [
        number(states[1], (node) => node.after, opinion),
        number("Change", (node) => Number((node.after - node.before).toFixed(8)), opinion),
      ] : []),
      ...(nodes.moves.length > 0 ? [{ ...number("Gain", (node) => node.gain), show: (node) => node.gainText }] : []),
      number(directed ? "Listeners" : "Ties", (node) => node.listeners, grouped),
      ...nodes.given.map(({ name, values }) => number(name, (node) => Number(values[node.row]), exact)),
      ...(nodes.barred.length > 0 ? [text("Eligible", (node) => (node.barred ? "no" : "yes"))] : []),
      ...nodes.groups.map(({ name }, i) => text(name, (node) => node.groups[i], compareGroups)),
      ...(nodes.main ? [text("Moved most by", (node) => node.mainName)] : []),
      { ...text("Role", (node) => node.role), compare: byImportance },
    ];
  }

  /** Filters and sorts the rows, and shows a page of them. */
  arrange(page) {
    const column = this.columns.at(this.sorted);
    const query = folded(byId("filter").value.trim());
    const matches = (node) => [node.id, node.name, node.role, node.mainName, ...node.groups].some((text) => folded(text).includes(query));
    this.rows = this.nodes.filter((node) => !query || matches(node)).sort((a, b) => this.direction * column.compare(a, b));
    this.headings.forEach((heading, i) => {
      if (this.columns[i] === column) heading.setAttribute("aria-sort", this.direction > 0 ? "ascending" : "descending");
      else heading.removeAttribute("aria-sort");
    });
    this.show(page);
  }

  /** Returns every row that passes the filter, in the order shown. */
  csv() {
    const columns = [{ name: "id", of: (node) => node.id }, ...this.columns];
    const lines = [columns.map(({ name }) => name), ...this.rows.map((node) => columns.map(({ of }) => of(node)))];
    return lines.map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("");
  }

  show(page) {
    const last = Math.max(0, Math.ceil(this.rows.length / this.pageRows) - 1);
    this.page = clamp(page, 0, last);
    const first = this.page * this.pageRows;
    const rows = this.rows.slice(first, first + this.pageRows);
    this.table.tBodies[0].replaceChildren(...rows.map((node) => this.row(node)));
    const query = byId("filter").value.trim();
    const count = rows.length > 0 ? `Rows ${grouped(first + 1)} to ${grouped(first + rows.length)} of ${grouped(this.rows.length)}` : "Nobody";
    byId("table-status").textContent = query ? `${count} matching “${query}”` : count;
    // A button that is really disabled would drop the keyboard's focus.
    byId("previous").setAttribute("aria-disabled", this.page === 0);
    byId("next").setAttribute("aria-disabled", this.page === last);
  }

  row(node) {
    const button = html("button", { type: "button", class: "link", title: `Show ${node.name} in the picture` }, ...nameOf(node));
    button.addEventListener("click", () => this.onChoose(node));
    const cells = this.columns.slice(1).map((column) => html("td", { class: column.text ? "text" : "" }, column.show(node)));
    const marks = this.controls ? [html("td", { class: "text" }, this.controls(node))] : [];
    return html("tr", {}, html("th", { scope: "row", class: "text" }, button), ...marks, ...cells);
  }
}
