// What the page and its workers say to each other. Positions are CodeMirror's: UTF-16 units, with one for a
// line end.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Separator = "\n" | "\r\n" | "\r";
export type Format = "csv" | "json" | "xml";

export interface Description {
  name: string;
  text: string;
  /** A `.bbc` that was opened. It runs instead of `text`, until that is edited. */
  bytecode?: Bytes;
}

/** A file keeps its bytes, and so its encoding and compression, until it is edited. */
export type Data = { name: string; file: Blob } | { name: string; text: string; separator: Separator };

export interface Range {
  from: number;
  to: number;
}

/** A `bellows_error`, as `--errors json` writes it. */
export interface Report {
  severity: "error" | "warning" | "notice";
  message: string;
  file?: string;
  line?: number;
  column?: number;
  excerpt?: string;
  caret_offset?: number;
  caret_width?: number;
  path?: string;
  source_line?: number;
  source_column?: number;
  note?: string;
  hint?: string;
}

export interface Problem extends Report {
  inDescription?: Range;
  inData?: Range;
}

/** A field or a literal of the description that read something. */
export interface Item {
  /** Empty for a literal. */
  name: string;
  /** The same for all fields of one name. */
  colour: number;
  /** Absent if the bytecode is stripped. */
  place?: Range & { line: number };
  count: number;
}

/** The stretches of the data that items read, in order and apart. `item` is an index into `items`. */
export interface Marks {
  items: Item[];
  from: Uint32Array;
  to: Uint32Array;
  item: Uint32Array;
}

export interface Table {
  columns: { name: string; numeric: boolean }[];
  rows: string[][];
  columnsLeftOut: number;
}

export interface Reading {
  marks: Marks;
  records: string[];
  record: string;
  output: Table | string;
  /** The output is only the start of the whole. */
  cut: boolean;
}

export interface Preview {
  /** The start of a file, as text. Absent if the data is text already. */
  shown?: { text: string; separator: Separator; editable: boolean };
  /** All the data was read. */
  whole: boolean;
  problems: Problem[];
  /** Absent if there is no program. */
  reading?: Reading;
}

export interface Job {
  description: Description;
  data: Data;
  /** The record that makes a row. One that the program lacks counts as none. */
  record: string;
}

export interface Product {
  /** Absent after an error. */
  file?: Blob;
  problems: Problem[];
}

export interface Guess {
  description?: Description;
  /** The gallery's formats that fit best. The description is the first, or is inferred if there are none. */
  formats?: string[];
  problems: Problem[];
}

/** What a worker can be asked. */
export interface Services {
  preview(job: Job & { format: Format }): Preview;
  /** Reads all the data. Without a format, only checks it. */
  convert(job: Job & { format?: Format }): Product;
  compile(description: Description): Product;
  open(file: { name: string; bytecode: Bytes }): Guess;
  guess(request: { data: Data; gallery: Description[] }): Guess;
}

export interface Request<Name extends keyof Services = keyof Services> {
  service: Name;
  argument: Parameters<Services[Name]>[0];
}

export type Reply = { progress: number } | { result: unknown } | { failure: string };

export function isError(report: Report): boolean {
  return report.severity === "error";
}
