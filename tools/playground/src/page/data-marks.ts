// Colours the data. Only what is in view gets decorations, so their cost does not grow with the file.
import { RangeSetBuilder, StateEffect } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Marks } from "../protocol";
import { markOf } from "./editor";

export interface Colouring {
  marks?: Marks;
  linked?: number;
}

export const setColouring = StateEffect.define<Colouring>();

/** The index of the first mark that ends after the position. */
export function firstMarkAfter(marks: Marks, position: number): number {
  let [low, high] = [0, marks.to.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    [low, high] = (marks.to[middle] ?? 0) > position ? [low, middle] : [middle + 1, high];
  }
  return low;
}

function decorate(view: EditorView, { marks, linked }: Colouring): DecorationSet {
  if (!marks) {
    return Decoration.none;
  }
  const builder = new RangeSetBuilder<Decoration>();
  const decorations: (Decoration | undefined)[] = [];
  let index = 0;
  for (const visible of view.visibleRanges) {
    for (index = Math.max(index, firstMarkAfter(marks, visible.from)); index < marks.to.length; index++) {
      const [from = 0, to = 0, number = 0] = [marks.from[index], marks.to[index], marks.item[index]];
      const item = marks.items[number];
      if (from >= visible.to || !item) {
        break;
      }
      builder.add(from, to, (decorations[number] ??= markOf(item, number === linked)));
    }
  }
  return builder.finish();
}

class Painter {
  decorations = Decoration.none;
  /** Absent from an edit until the worker has read the new text. The old colours move along meanwhile. */
  private colouring?: Colouring;

  update(update: ViewUpdate): void {
    const effects = update.transactions.flatMap((transaction) => transaction.effects);
    const given = effects.find((effect) => effect.is(setColouring))?.value;
    this.colouring = given ?? (update.docChanged ? undefined : this.colouring);
    if (!this.colouring) {
      this.decorations = this.decorations.map(update.changes);
    } else if (given || update.viewportChanged) {
      this.decorations = decorate(update.view, this.colouring);
    }
  }
}

export const dataMarks = ViewPlugin.fromClass(Painter, {
  provide: (plugin) =>
    EditorView.outerDecorations.of((view) => view.plugin(plugin)?.decorations ?? Decoration.none),
});
