// One numeric column against another, or against the row's number.
import type { Table } from "../protocol";
import { counted, element, find, offer } from "./dom";

const ROW_NUMBER = "(row)";
const MARGIN = { left: 72, right: 28, top: 14, bottom: 44 };

interface Axis {
  ticks: number[];
  place(value: number): number;
}

/** Round ticks that span the values, from pixel `start` to pixel `end`. */
function axisOf(values: number[], start: number, end: number, spacing: number): Axis {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const wanted = Math.max(2, Math.abs(end - start) / spacing);
  const rough = most / wanted - least / wanted || Math.abs(most) / 10 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step) - Number(least === most);
  const count = Math.min(Math.ceil(most / step) + Number(least === most) - first, 2 * wanted + 2) || 1;
  return {
    ticks: Array.from({ length: count + 1 }, (_, index) => Number(((first + index) * step).toPrecision(14))),
    place: (value) => Math.round(10 * (start + ((value / step - first) / count) * (end - start))) / 10,
  };
}

function tickLabel(value: number): string {
  const plain = String(value);
  return plain.length > 9 && value.toExponential().length < plain.length ? value.toExponential() : plain;
}

function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, String(value));
  }
  made.append(...children);
  return made;
}

function valuesOf({ columns, rows }: Table, name: string): number[] {
  const column = columns.findIndex((each) => each.name === name);
  return rows.map((row, index) => (column < 0 ? index + 1 : parseFloat(row[column] ?? "")));
}

export class PlotView {
  private readonly x = find("#plot-x", HTMLSelectElement);
  private readonly y = find("#plot-y", HTMLSelectElement);
  private readonly joined = find("#plot-line", HTMLInputElement);
  private readonly canvas = find("#plot .canvas", HTMLElement);
  private table?: Table;

  constructor() {
    const draw = () => {
      this.draw();
    };
    find("#plot", HTMLElement).addEventListener("change", draw);
    new ResizeObserver(draw).observe(this.canvas);
  }

  show(table: Table): void {
    this.table = table;
    const names = table.columns.filter((column) => column.numeric).map((column) => column.name);
    // The first columns number the records, so the last that varies is likelier to be a measurement.
    const likely =
      names.findLast((name) => new Set(valuesOf(table, name).filter(isFinite)).size > 1) ?? names[0];
    offer(this.y, names, names.includes(this.y.value) ? this.y.value : (likely ?? ""));
    offer(this.x, [ROW_NUMBER, ...names], names.includes(this.x.value) ? this.x.value : ROW_NUMBER);
    this.draw();
  }

  clear(): void {
    this.table = undefined;
    this.draw();
  }

  private draw(): void {
    const xs = this.table && this.y.value ? valuesOf(this.table, this.x.value) : [];
    const ys = this.table ? valuesOf(this.table, this.y.value) : [];
    const points = xs
      .map((x, row) => ({ x, y: ys[row] ?? NaN }))
      .filter(({ x, y }) => isFinite(x) && isFinite(y));
    this.canvas.replaceChildren(
      points.length > 0 ? this.chart(points) : element("p", "empty", "There are no numbers to plot."),
    );
  }

  private chart(points: { x: number; y: number }[]): SVGElement {
    const [left, right] = [MARGIN.left, this.canvas.clientWidth - MARGIN.right];
    const [top, bottom] = [MARGIN.top, this.canvas.clientHeight - MARGIN.bottom];
    const across = axisOf(
      points.map((point) => point.x),
      left,
      right,
      90,
    );
    const up = axisOf(
      points.map((point) => point.y),
      bottom,
      top,
      32,
    );
    const places = points.map(({ x, y }) => [across.place(x), up.place(y)].join(" "));
    const title = `${this.y.value} against ${this.x.value}, ${counted(points.length, "point")}`;
    return shape(
      "svg",
      { role: "img", "aria-label": title },
      ...across.ticks.flatMap((tick) => [
        shape("line", { class: "grid", x1: across.place(tick), x2: across.place(tick), y1: top, y2: bottom }),
        shape("text", { x: across.place(tick), y: bottom + 17, "text-anchor": "middle" }, tickLabel(tick)),
      ]),
      ...up.ticks.flatMap((tick) => [
        shape("line", { class: "grid", x1: left, x2: right, y1: up.place(tick), y2: up.place(tick) }),
        shape("text", { x: left - 8, y: up.place(tick) + 4, "text-anchor": "end" }, tickLabel(tick)),
      ]),
      shape("text", { x: (left + right) / 2, y: bottom + 36, "text-anchor": "middle" }, title),
      shape("path", { class: "line", d: this.joined.checked ? `M${places.join("L")}` : "" }),
      shape("path", {
        class: "points",
        "stroke-width": points.length > 500 ? 3 : 7,
        d: `M${places.join("h0M")}h0`,
      }),
    );
  }
}
