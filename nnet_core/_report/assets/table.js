const collator = new Intl.Collator("en", { numeric: true });

/** A table that sorts. A column has a title and a value(item), and may have format, text, help.
 * Its cell(item), if it has one, gives the properties of a cell in place of the formatted value. */
class Table {
  constructor(table, columns, items, onChoose) {
    this.headers = new Map(columns.map((column) => [column, this.header(column)]));
    this.rows = new Map(items.map((item) => [item, this.row(columns, item, onChoose)]));
    this.items = [...items];
    this.body = make("tbody", {}, ...this.rows.values());
    table.append(make("thead", {}, make("tr", {}, ...this.headers.values())), this.body);
  }

  header(column) {
    const properties = { scope: "col", className: column.text ? "text" : "", title: column.help ?? "" };
    const header = make("th", properties, make("button", { type: "button" }, column.title));
    header.onclick = () => {
      this.sort(column, header.getAttribute("aria-sort") === "ascending" ? -1 : 1);
      header.closest(".scroll").scrollTop = 0;
    };
    return header;
  }

  row(columns, item, onChoose) {
    const cells = columns.map(({ value, format = String, text, cell }) => {
      if (cell) return make("td", cell(item));
      const shown = value(item) == null ? "–" : format(value(item));
      return make("td", text ? { className: "text", title: shown } : {}, shown);
    });
    const row = make("tr", { tabIndex: 0, onclick: () => onChoose(item) }, ...cells);
    onEnter(row, row.onclick);
    return row;
  }

  /** Rows without a value come last either way. */
  sort(column, direction) {
    this.items.sort((first, second) => {
      const [a, b] = [column.value(first), column.value(second)];
      if (a == null || b == null) return (a == null) - (b == null);
      return direction * (typeof a === "string" ? collator.compare(a, b) : a - b);
    });
    this.body.append(...this.items.map((item) => this.rows.get(item)));
    for (const header of this.headers.values()) header.removeAttribute("aria-sort");
    this.headers.get(column).setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    this.onChange?.();
  }

  filter(keep) {
    for (const [item, row] of this.rows) row.hidden = !keep(item);
    this.onChange?.();
  }

  visible() {
    return this.items.filter((item) => !this.rows.get(item).hidden);
  }

  /** Mark this item's row, and bring it into view without moving the page. */
  mark(item) {
    for (const [own, row] of this.rows) row.setAttribute("aria-current", own === item);
    const row = this.rows.get(item);
    if (!row) return;
    const scroller = row.closest(".scroll");
    const highest = row.offsetTop - this.body.offsetTop;
    const lowest = row.offsetTop + row.offsetHeight - scroller.clientHeight;
    scroller.scrollTop = Math.min(highest, Math.max(lowest, scroller.scrollTop));
  }
}
