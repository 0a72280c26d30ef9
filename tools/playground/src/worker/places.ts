// From the places that the C code gives, in bytes or in lines and characters, to positions in the editors.
import type { Problem, Range, Report, Separator } from "../protocol";

export const LINE_FEED = 10;

/** The line end of a text, if it keeps to one. Otherwise LF, so that the editor shows each CR and keeps it. */
export function separatorOf(text: string): Separator {
  if (!text.includes("\n")) {
    return text.includes("\r") ? "\r" : "\n";
  }
  return /(?<!\r)\n/.test(text) ? "\n" : "\r\n";
}

/** For each offset in the UTF-8 of the text, after any byte-order mark, its position. */
export function positionsOfBytes(text: string, separator: Separator): Uint32Array {
  const positions = new Uint32Array(3 * text.length + 1);
  let [offset, position] = [0, Number(text.startsWith("\uFEFF"))];
  for (let at = position; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    for (let bytes = unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3; bytes > 0; bytes--) {
      positions[offset++] = position;
    }
    position += Number(unit !== 13 || separator !== "\r\n" || text[at + 1] !== "\n");
  }
  positions[offset] = position;
  return positions.subarray(0, offset + 1);
}

/**
 * Like positionsOfBytes, for the offsets in `lines`: those of the text, with an LF for whatever ends each. See
 * page_lines.
 */
export function positionsOfLines(lines: Uint8Array, text: string, separator: Separator): Uint32Array {
  const [bytes, ofBytes] = [
    new TextEncoder().encode(text.replace(/^\uFEFF/, "")),
    positionsOfBytes(text, separator),
  ];
  const positions = new Uint32Array(lines.length + 1).fill(ofBytes.at(-1) ?? 0);
  for (let [start, at] = [0, 0]; start < lines.length && at < bytes.length;) {
    const end = lines.indexOf(LINE_FEED, start);
    const line = lines.subarray(start, end < 0 ? undefined : end);
    while (at < bytes.length && !line.every((byte, index) => bytes[at + index] === byte)) {
      at++;
    }
    positions.set(ofBytes.subarray(at, at + line.length + 1), start);
    start += line.length + 1;
    at += line.length;
  }
  return positions;
}

/** The position that lies so many characters after `from`, within its line. */
function advance(text: string, from: number, characters: number): number {
  let at = from;
  for (let left = characters; left > 0 && at < text.length && !"\r\n".includes(text.charAt(at)); left--) {
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return at;
}

// A literal, or a name with its type, width, columns or pattern.
const QUOTED = String.raw`'[^'\n]*'|"(?:[^"\\\n]|\\.)*"`;
const ITEM = new RegExp(
  String.raw`(?:${QUOTED}|<\w+>|[-+]?\d[\w.]*|[#$\w]+|(?=[~%@]))(?:::\w+|\?|%\d+|@\d+(?:-\d+)?|~(?:${QUOTED}))*`,
  "y",
);

/** The text of an editor, by lines and columns. */
export class Lines {
  private readonly text: string;
  private readonly starts = [0];

  constructor(text: string, separator: Separator = "\n") {
    this.text = separator === "\r\n" ? text.replaceAll("\r\n", "\n") : text;
    for (const end of this.text.matchAll(/\r\n?|\n/g)) {
      this.starts.push(end.index + end[0].length);
    }
  }

  range(line: number, column: number, width: number): Range {
    const from = advance(this.text, this.starts[line - 1] ?? this.text.length, column - 1);
    return { from, to: advance(this.text, from, width) };
  }

  /** The item of a description that starts here. */
  item(line: number, column: number): Range {
    const range = this.range(line, column, 1);
    ITEM.lastIndex = range.from;
    return ITEM.test(this.text) ? { from: range.from, to: Math.max(ITEM.lastIndex, range.to) } : range;
  }

  /**
   * Where a report points. A description can end its lines elsewhere than the editor does, and then the
   * report's excerpt is sought, near the position where reading stopped.
   */
  find(report: Report, stopped: number, whole: boolean): Range | undefined {
    const { line, column = 1, excerpt, caret_offset: before = 0, caret_width: width = 1 } = report;
    if (line === undefined) {
      return undefined;
    }
    const start = this.starts[line - 1];
    if (excerpt && (start === undefined || !this.text.startsWith(excerpt, start))) {
      const found = this.text.indexOf(excerpt, stopped - excerpt.length);
      if (found >= 0 && found <= stopped + excerpt.length) {
        const from = advance(this.text, found, before);
        return { from, to: advance(this.text, from, width) };
      }
    }
    return whole || start !== undefined ? this.range(line, column, width) : undefined;
  }
}

/** A report of the compiler. */
export function placeInSource(report: Report, source: Lines): Problem {
  const { line, column = 1, caret_width: width = 1 } = report;
  return line ? { ...report, inDescription: source.range(line, column, width) } : report;
}

/** A report of the VM, which names the item that was being read. */
export function placeItem(report: Report, source: Lines): Problem {
  const { source_line: line, source_column: column = 1 } = report;
  return line ? { ...report, inDescription: source.item(line, column) } : report;
}
