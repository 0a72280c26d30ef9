// What the three editors share. Tab is left to the browser, so the keyboard is never trapped.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import {
  Annotation,
  type Extension,
  type StateEffect,
  type Text,
  type TransactionSpec,
} from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Item, Problem, Range } from "../protocol";
import { FIELD_COLOURS, find } from "./dom";
import css from "./editor.css";

const sheet = new CSSStyleSheet();
sheet.replaceSync(
  css +
    Array.from(
      { length: FIELD_COLOURS },
      (_, n) => `.field-${String(n)}{--field:var(--field-${String(n)})}`,
    ).join(""),
);

/** Of a change that the page made, and not the user. */
const byPage = Annotation.define<true>();

/** In a shadow root CodeMirror needs no <style> element, which the content security policy would refuse. */
export function makeEditor(selector: string, label: string, extensions: Extension): EditorView {
  const root = find(selector, HTMLElement).attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [sheet];
  return new EditorView({
    root,
    parent: root,
    extensions: [
      lineNumbers(),
      highlightSpecialChars(),
      syntaxHighlighting(classHighlighter),
      keymap.of(defaultKeymap),
      EditorView.contentAttributes.of({ "aria-label": label }),
      extensions,
    ],
  });
}

export interface Listeners {
  edited(): void;
  /** With the item that the pointer or the cursor is on, if any. */
  pointed(item: number | undefined): void;
}

/** An editor that one types in and points into. `itemAt` takes a position, and the side of it that is meant. */
export function interaction(
  listeners: Listeners,
  itemAt: (position: number, side: number) => number | undefined,
): Extension {
  const itemAtCursor = (view: EditorView) => {
    const { head } = view.state.selection.main;
    return view.hasFocus ? (itemAt(head, 1) ?? itemAt(head, -1)) : undefined;
  };
  return [
    history(),
    keymap.of(historyKeymap),
    EditorView.updateListener.of((update) => {
      if (update.transactions.some((each) => each.docChanged && !each.annotation(byPage))) {
        listeners.edited();
      } else if (update.selectionSet || update.focusChanged) {
        listeners.pointed(itemAtCursor(update.view));
      }
    }),
    EditorView.domEventHandlers({
      mousemove(event, view) {
        const mark = event.target instanceof Element ? event.target.closest(".field, .literal") : null;
        listeners.pointed(mark ? itemAt(view.posAtDOM(mark), 1) : undefined);
      },
      mouseleave(_, view) {
        listeners.pointed(itemAtCursor(view));
      },
      // Files are the page's to open, not the editor's to insert.
      drop: (event) => Boolean(event.dataTransfer?.files.length),
    }),
  ];
}

/** Out of view, CodeMirror would draw all the lines that a change brings. Given a whole state, it draws few. */
export function makeLargeChange(view: EditorView, change: TransactionSpec): void {
  if (view.inView) {
    view.dispatch(change);
  } else {
    view.setState(view.state.update(change).state);
  }
}

/** Replaces all the text, in one step that can be undone. */
export function replaceText(view: EditorView, text: Text, ...effects: StateEffect<unknown>[]): void {
  makeLargeChange(view, {
    changes: { from: 0, to: view.state.doc.length, insert: text },
    selection: { anchor: 0 },
    effects: [...effects, EditorView.scrollIntoView(0)],
    annotations: [byPage.of(true), isolateHistory.of("full")],
  });
}

export function markOf(item: Item, linked: boolean): Decoration {
  const kind = item.name ? `field field-${String(item.colour % FIELD_COLOURS)}` : "literal";
  return Decoration.mark({ class: linked ? `${kind} linked` : kind });
}

export function within(view: EditorView, { from, to }: Range): Range {
  const { length } = view.state.doc;
  return { from: Math.min(from, length), to: Math.min(to, length) };
}

export function underline(view: EditorView, problems: Problem[], side: "inDescription" | "inData"): void {
  const diagnostics = problems.flatMap(({ [side]: range, severity, message, hint }): Diagnostic[] =>
    range && severity !== "notice"
      ? [{ ...within(view, range), severity, message: hint ? `${message}\nHint: ${hint}` : message }]
      : [],
  );
  view.dispatch(setDiagnostics(view.state, diagnostics));
}

/** Scrolls the editor, but never the page around it. */
export function reveal(view: EditorView, position: number): void {
  const { scrollDOM: scroller } = view;
  const line = view.lineBlockAt(Math.min(position, view.state.doc.length));
  if (line.top < scroller.scrollTop || line.bottom > scroller.scrollTop + scroller.clientHeight) {
    scroller.scrollTop = line.top - scroller.clientHeight / 2;
  }
  const left = (position - line.from) * view.defaultCharacterWidth;
  if (left < scroller.scrollLeft || left > scroller.scrollLeft + scroller.clientWidth * 0.8) {
    scroller.scrollLeft = left - scroller.clientWidth / 2;
  }
}

export function goTo(view: EditorView, range: Range): void {
  const { from, to } = within(view, range);
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  view.focus();
}
