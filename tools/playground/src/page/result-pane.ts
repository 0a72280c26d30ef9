// The result: its views, the choice of record, and the verdict.
import { Compartment, EditorState } from "@codemirror/state";
import type { Format, Reading } from "../protocol";
import { find, offer } from "./dom";
import { makeEditor, makeLargeChange } from "./editor";
import { languages } from "./languages";
import { PlotView } from "./plot";
import { TableView } from "./table";

type View = "table" | "plot" | "json" | "xml";

export class ResultPane {
  private readonly pane = find("#result", HTMLElement);
  private readonly records = find("#record", HTMLSelectElement);
  private readonly table = new TableView();
  private readonly plot = new PlotView();
  private readonly language = new Compartment();
  private readonly text = makeEditor("#text", "Result as text", [
    EditorState.readOnly.of(true),
    this.language.of([]),
  ]);

  constructor(listeners: { viewChosen: () => void; recordChosen: (record: string) => void }) {
    find("#views", HTMLElement).addEventListener("change", listeners.viewChosen);
    this.records.addEventListener("change", () => {
      listeners.recordChosen(this.records.value);
    });
  }

  /** The output that the chosen view is made from. */
  get format(): Format {
    const { view } = this;
    return view === "json" || view === "xml" ? view : "csv";
  }

  show({ output, marks, records, record }: Reading): void {
    const { view } = this;
    this.pane.classList.remove("stale");
    offer(this.records, records, record);
    find("#table", HTMLElement).hidden = view !== "table";
    find("#plot", HTMLElement).hidden = view !== "plot";
    find("#text", HTMLElement).hidden = typeof output !== "string";
    if (typeof output === "string") {
      this.setText(output);
    } else if (view === "plot") {
      this.plot.show(output);
    } else {
      this.table.show(output, marks.items);
    }
  }

  /** Fades the last result, which is of use while a line of the description is half written. */
  outdate(): void {
    this.pane.classList.add("stale");
  }

  setBusy(busy: boolean): void {
    this.pane.ariaBusy = String(busy);
  }

  clear(): void {
    this.table.clear();
    this.plot.clear();
    this.setText("");
  }

  judge(tone: "good" | "bad" | "", words: string): void {
    const verdict = find("#verdict", HTMLElement);
    verdict.className = `name ${tone}`;
    verdict.textContent = { good: "✓ ", bad: "✗ ", "": "" }[tone] + words;
  }

  private get view(): View {
    return find("#views :checked", HTMLInputElement).value as View;
  }

  private setText(text: string): void {
    makeLargeChange(this.text, {
      changes: { from: 0, to: this.text.state.doc.length, insert: text },
      effects: this.language.reconfigure(this.view === "xml" ? languages.xml : languages.json),
    });
  }
}
