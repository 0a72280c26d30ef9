// The result as a table. Rows are added as one scrolls, so that an update takes the same time for any file.
import type { Item, Table } from "../protocol";
import { counted, element, FIELD_COLOURS, find } from "./dom";

const ROWS_AT_ONCE = 30;
const LONGEST_CELL = 200;

function shortened(cell: string): string {
  return (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell).replace(/\r?\n/g, "↵");
}

/** The field that a column comes from: `lat` for `at.lat`, `v` for `v.2`. */
function fieldOf(column: string, items: Item[]): Item | undefined {
  const name = column.split(".").findLast((part) => !/^\d+$/.test(part));
  return items.find((item) => item.name === name);
}

function headOf({ columns }: Table, items: Item[]): HTMLElement {
  const cells = columns.map(({ name, numeric }) => {
    const cell = element("th", numeric ? "numeric" : "", shortened(name));
    const field = fieldOf(name, items);
    if (field) {
      cell.style.setProperty("--field", `var(--field-${String(field.colour % FIELD_COLOURS)})`);
    }
    return cell;
  });
  return element("thead", "", element("tr", "", element("th", "numeric", "#"), ...cells));
}

export class TableView {
  private readonly scroller = find("#table", HTMLElement);
  private readonly end = element("p", "empty");
  private readonly watcher = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) {
        this.addRows();
      }
    },
    { root: this.scroller, rootMargin: "200px 100000px" },
  );
  private body = element("tbody", "");
  private table?: Table;

  show(table: Table, items: Item[]): void {
    this.table = table;
    this.body = element("tbody", "");
    this.end.textContent = table.columnsLeftOut
      ? `The download has ${counted(table.columnsLeftOut, "more column")}.`
      : table.rows.length > 0
        ? ""
        : "There are no rows.";
    this.addRows();
    this.scroller.replaceChildren(element("table", "", headOf(table, items), this.body), this.end);
  }

  clear(): void {
    this.table = undefined;
    this.scroller.replaceChildren();
  }

  private addRows(): void {
    const { rows = [], columns = [] } = this.table ?? {};
    const start = this.body.childElementCount;
    rows.slice(start, start + ROWS_AT_ONCE).forEach((row, offset) => {
      const cells = columns.map(({ numeric }, at) =>
        element("td", numeric ? "numeric" : "", shortened(row[at] ?? "")),
      );
      this.body.append(element("tr", "", element("th", "", String(start + offset + 1)), ...cells));
    });
    // Watching anew tells at once if the end is still in view.
    this.watcher.disconnect();
    if (start + ROWS_AT_ONCE < rows.length) {
      this.watcher.observe(this.end);
    }
  }
}
