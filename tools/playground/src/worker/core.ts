// Calls the functions of native/page.h, and gathers what they write and report.
import load from "built:loader";
import wasmBinary from "built:wasm";
import type { Bytes, Report } from "../protocol";
import { Inflaters } from "./inflaters";
import type { Input } from "./input";

type Module = Record<`_${string}`, ((...numbers: number[]) => number) | undefined> & { HEAPU8: Bytes };

/** A string is passed with a NUL after it, and bytes as their address and length. */
type Argument = number | boolean | string | Uint8Array;

interface Channels {
  input?: Input;
  /** The call is cut short once it has written more than this. */
  outputLimit?: number;
  /** Takes the output instead of `Outcome.output`. The bytes are valid during the call. */
  write?: (bytes: Bytes) => void;
}

export interface Outcome {
  value: number;
  output: Bytes;
  cut: boolean;
  reports: Report[];
}

const MOST_REPORTS = 100;

export function decode(bytes: Uint8Array): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
}

function join(pieces: Bytes[], length: number): Bytes {
  const whole = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** The other side of native/host.h, for one call. */
class Host {
  readonly pieces: Bytes[] = [];
  readonly reports: Report[] = [];
  written = 0;

  constructor(
    private readonly module: Module,
    private readonly channels: Channels,
  ) {}

  get cut(): boolean {
    return this.written > (this.channels.outputLimit ?? Infinity);
  }

  read(address: number, capacity: number): number {
    return this.channels.input?.read(this.view(address, capacity)) ?? 0;
  }

  rewind(): void {
    this.channels.input?.rewind();
  }

  write(address: number, length: number): boolean {
    if (this.channels.write) {
      this.channels.write(this.view(address, length));
    } else {
      this.pieces.push(this.view(address, length).slice());
      this.written += length;
    }
    return !this.cut;
  }

  report(address: number, length: number): void {
    const report = JSON.parse(decode(this.view(address, length))) as Report;
    // The last one is the one that ended the call.
    this.reports[Math.min(this.reports.length, MOST_REPORTS)] = report;
  }

  private view(address: number, length: number): Bytes {
    return this.module.HEAPU8.subarray(address, address + length);
  }
}

export class Core {
  private constructor(private readonly module: Module) {}

  static async start(): Promise<Core> {
    const inflaters = new Inflaters(() => module.HEAPU8);
    const module = (await load({ wasmBinary, inflaters })) as Module;
    return new Core(module);
  }

  call(name: string, values: Argument[], channels: Channels = {}): Outcome {
    const host = new Host(this.module, channels);
    Object.assign(this.module, { host });
    const copies: number[] = [];
    const value = this.invoke(name, ...values.flatMap((each) => this.pass(each, copies)));
    for (const address of copies) {
      this.invoke("free", address);
    }
    return { value, output: join(host.pieces, host.written), cut: host.cut, reports: host.reports };
  }

  private invoke(name: string, ...numbers: number[]): number {
    const exported = this.module[`_${name}`];
    if (!exported) {
      throw new Error(`${name} is not exported`);
    }
    return exported(...numbers);
  }

  private pass(value: Argument, copies: number[]): number[] {
    if (typeof value === "number" || typeof value === "boolean") {
      return [Number(value)];
    }
    const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
    const address = this.invoke("malloc", bytes.length + 1);
    if (address === 0) {
      throw new Error("out of memory");
    }
    copies.push(address);
    this.module.HEAPU8.set(bytes, address);
    this.module.HEAPU8[address + bytes.length] = 0;
    return typeof value === "string" ? [address] : [address, bytes.length];
  }
}
