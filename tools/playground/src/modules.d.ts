// The modules that bundle.js supplies, and the parts of pako that come without types.

declare module "built:wasm" {
  const bytes: Uint8Array;
  export default bytes;
}

declare module "built:loader" {
  export default function load(settings: object): Promise<unknown>;
}

declare module "built:worker" {
  const source: string;
  export default source;
}

declare module "built:examples" {
  export interface Example {
    name: string;
    summary: string;
    text: string;
    /** In Base64. */
    sample: string;
  }
  export const firstView: Example;
  export const gallery: Example[];
}

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "pako/lib/zlib/zstream.js" {
  export default class ZStream {
    input: Uint8Array;
    next_in: number;
    avail_in: number;
    output: Uint8Array;
    next_out: number;
    avail_out: number;
  }
}

declare module "pako/lib/zlib/gzheader.js" {
  export default class GZheader {
    extra: Uint8Array | null;
  }
}

declare module "pako/lib/zlib/inflate.js" {
  import type GZheader from "pako/lib/zlib/gzheader.js";
  import type ZStream from "pako/lib/zlib/zstream.js";
  export function inflateInit2(stream: ZStream, windowBits: number): number;
  export function inflateGetHeader(stream: ZStream, header: GZheader): number;
  export function inflate(stream: ZStream, flush: number): number;
}
