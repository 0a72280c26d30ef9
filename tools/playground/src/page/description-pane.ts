// The description, with each item that read something in its colour.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, placeholder } from "@codemirror/view";
import type { Description, Item } from "../protocol";
import { counted, element, find } from "./dom";
import { interaction, type Listeners, makeEditor, markOf, replaceText, reveal, within } from "./editor";
import { languages } from "./languages";

const MOST_COLOURED = 5000;

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.outerDecorations.from(field),
});

export class DescriptionPane {
  readonly view: EditorView;
  private items: Item[] = [];

  constructor(listeners: Listeners) {
    this.view = makeEditor("#description .editor", "Description", [
      languages.description,
      placeholder("Write a description here."),
      marks,
      interaction(listeners, (position, side) => this.itemAt(side < 0 ? position - 1 : position)),
    ]);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  open(description: Description): void {
    this.items = [];
    replaceText(this.view, this.view.state.toText(description.text), setMarks.of(Decoration.none));
    this.label(description);
  }

  label({ name, text, bytecode }: Description): void {
    const remark = text ? "verified; this is the source in it" : "verified; it holds no source";
    find("#description .name", HTMLElement).textContent = bytecode ? `${name}: ${remark}` : name;
  }

  setItems(items: Item[]): void {
    this.items = items.slice(0, MOST_COLOURED);
    this.link(undefined, false);
  }

  link(number: number | undefined, bringIntoView: boolean): void {
    const linked = number === undefined ? undefined : this.items[number];
    const ranges = this.items.flatMap((item) => {
      const { from, to } = within(this.view, item.place ?? { from: 0, to: 0 });
      return from < to ? [markOf(item, item === linked).range(from, to)] : [];
    });
    this.view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
    find("#description .foot", HTMLElement).replaceChildren(
      ...(linked
        ? [element("b", "", linked.name || "This literal"), ` read ${counted(linked.count, "value")}`]
        : ["Point at an item to see what it read."]),
    );
    if (linked?.place && bringIntoView) {
      reveal(this.view, linked.place.from);
    }
  }

  private itemAt(position: number): number | undefined {
    const found = this.items.findIndex(({ place }) => place && place.from <= position && position < place.to);
    return found < 0 ? undefined : found;
  }
}
