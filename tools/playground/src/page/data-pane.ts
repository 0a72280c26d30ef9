// The data, coloured by the fields that read it. The editor keeps the text exactly, with its line ends.
import { Compartment, EditorState, Text } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import type { Data, Marks, Preview, Separator } from "../protocol";
import { dataMarks, firstMarkAfter, setColouring } from "./data-marks";
import { element, find } from "./dom";
import { interaction, type Listeners, makeEditor, replaceText, reveal } from "./editor";

function sizeOf(bytes: number): string {
  const [unit, name] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  return bytes < 1e3 ? `${String(bytes)} bytes` : `${(bytes / unit).toFixed(1)} ${name}`;
}

export class DataPane {
  readonly view: EditorView;
  private readonly settings = new Compartment();
  private marks?: Marks;
  private marked = false;

  constructor(listeners: Listeners) {
    this.view = makeEditor("#data .editor", "Data", [
      this.settings.of(EditorState.lineSeparator.of("\n")),
      placeholder("Type or paste data here, or drop a file."),
      EditorView.clipboardInputFilter.of((text, state) => text.replace(/\r?\n/g, state.lineBreak)),
      dataMarks,
      EditorView.contentAttributes.of(() => (this.marked ? { class: "marked" } : null)),
      interaction(listeners, (position, side) => this.itemAt(side < 0 ? position - 1 : position)),
    ]);
  }

  get content(): { text: string; separator: Separator } {
    return { text: this.view.state.sliceDoc(), separator: this.view.state.lineBreak as Separator };
  }

  /** A file shows once the worker has decoded it. */
  open(data: Data): void {
    this.show("text" in data ? { ...data, editable: true } : { text: "", separator: "\n", editable: false });
    this.label(data, "");
  }

  update(data: Data, { shown, whole, reading }: Preview): void {
    if (shown && (shown.text !== this.content.text || shown.editable === this.view.state.readOnly)) {
      this.show(shown);
    }
    const remark = whole ? "read-only, for it is not all in one encoding" : "only its start is shown";
    this.label(data, shown?.editable === false ? remark : "");
    this.marks = reading?.marks;
    this.marked = Boolean(reading);
    this.link(undefined, false);
  }

  link(linked: number | undefined, bringIntoView: boolean): void {
    const { marks } = this;
    this.view.dispatch({ effects: setColouring.of({ marks, linked }) });
    const item = linked === undefined ? undefined : marks?.items[linked];
    const where = item?.place ? `, in line ${String(item.place.line)} of the description` : "";
    find("#data .foot", HTMLElement).replaceChildren(
      ...(item
        ? ["Read by ", item.name ? element("b", "", item.name) : "a literal", where]
        : ["Point at a value to see what read it. Slanted text was passed over."]),
    );
    if (marks && linked !== undefined && bringIntoView) {
      const top = this.view.lineBlockAtHeight(this.view.scrollDOM.scrollTop).from;
      const next = marks.item.indexOf(linked, firstMarkAfter(marks, top));
      reveal(this.view, marks.from[next < 0 ? marks.item.lastIndexOf(linked) : next] ?? 0);
    }
  }

  private show({ text, separator, editable }: NonNullable<Preview["shown"]>): void {
    this.marks = undefined;
    const settings = [EditorState.lineSeparator.of(separator), EditorState.readOnly.of(!editable)];
    replaceText(
      this.view,
      Text.of(text.split(separator)),
      this.settings.reconfigure(settings),
      setColouring.of({}),
    );
  }

  private label(data: Data, remark: string): void {
    const name = "file" in data ? `${data.name}, ${sizeOf(data.file.size)}` : data.name;
    find("#data .name", HTMLElement).textContent = remark ? `${name}: ${remark}` : name;
  }

  private itemAt(position: number): number | undefined {
    const index = this.marks ? firstMarkAfter(this.marks, position) : 0;
    return (this.marks?.from[index] ?? Infinity) <= position ? this.marks?.item[index] : undefined;
  }
}
