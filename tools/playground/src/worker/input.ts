// The data as the C code reads it: a piece at a time, so that a file of any size takes little memory.
import type { Data } from "../protocol";

const PIECE = 1 << 20;

export class Input {
  /** How many bytes have been read. */
  position = 0;
  /** The most that one read gives. */
  step = Infinity;
  onProgress?: (fraction: number) => void;

  private piece = new Uint8Array();

  /** Reading is cut short after `limit` bytes, unless the source ends there. */
  constructor(
    private readonly source: Blob | Uint8Array,
    private readonly limit = Infinity,
  ) {}

  /** See host_read. */
  read(out: Uint8Array): number {
    const size = this.source instanceof Blob ? this.source.size : this.source.length;
    if (this.position >= Math.min(size, this.limit)) {
      return this.position >= size ? 0 : -1;
    }
    if (this.piece.length === 0) {
      this.onProgress?.(this.position / size);
      this.piece = this.load(this.position, Math.min(this.position + PIECE, this.limit));
    }
    const count = Math.min(out.length, this.piece.length, this.step);
    out.set(this.piece.subarray(0, count));
    this.piece = this.piece.subarray(count);
    this.position += count;
    return count;
  }

  rewind(): void {
    this.position = 0;
    this.piece = new Uint8Array();
  }

  private load(from: number, to: number): Uint8Array<ArrayBuffer> {
    return this.source instanceof Blob
      ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(this.source.slice(from, to)))
      : this.source.slice(from, to);
  }
}

export function sourceOf(data: Data): Blob | Uint8Array {
  return "file" in data ? data.file : new TextEncoder().encode(data.text);
}

/** Text from the editor is UTF-8, whatever the description expects of a file. */
export function encodingOf(data: Data): string {
  return "file" in data ? "" : "UTF-8";
}
