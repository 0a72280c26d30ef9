// The JavaScript half of native/inflate.c. The numbers that are not counts are addresses in the C heap.
import GZheader from "pako/lib/zlib/gzheader.js";
import { inflate, inflateGetHeader, inflateInit2 } from "pako/lib/zlib/inflate.js";
import ZStream from "pako/lib/zlib/zstream.js";

const GZIP_WITH_LARGEST_WINDOW = 16 + 15;
const NO_FLUSH = 0;

export class Inflaters {
  private readonly active = new Map<number, { stream: ZStream; header: GZheader }>();
  private opened = 0;

  constructor(private readonly heap: () => Uint8Array) {}

  open(): number {
    const inflater = { stream: new ZStream(), header: new GZheader() };
    inflateInit2(inflater.stream, GZIP_WITH_LARGEST_WINDOW);
    inflateGetHeader(inflater.stream, inflater.header);
    this.active.set(++this.opened, inflater);
    return this.opened;
  }

  close(number: number): void {
    this.active.delete(number);
  }

  inflate(number: number, input: number, inputLeft: number, output: number, outputLeft: number): number {
    const { stream } = this.find(number);
    const heap = this.heap();
    const counts = new DataView(heap.buffer);
    stream.input = stream.output = heap;
    stream.next_in = input;
    stream.next_out = output;
    stream.avail_in = counts.getUint32(inputLeft, true);
    stream.avail_out = counts.getUint32(outputLeft, true);
    const status = inflate(stream, NO_FLUSH);
    counts.setUint32(inputLeft, stream.avail_in, true);
    counts.setUint32(outputLeft, stream.avail_out, true);
    return status;
  }

  extra(number: number, output: number, capacity: number): void {
    this.heap().set(this.find(number).header.extra?.subarray(0, capacity) ?? [], output);
  }

  private find(number: number): { stream: ZStream; header: GZheader } {
    const inflater = this.active.get(number);
    if (!inflater) {
      throw new Error("the inflater is closed");
    }
    return inflater;
  }
}
