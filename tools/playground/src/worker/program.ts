// A description that has been compiled, or bytecode that has been verified.
import { type Bytes, type Description, isError, type Problem } from "../protocol";
import { type Core, decode } from "./core";
import { Lines, placeInSource } from "./places";

export class Program {
  constructor(
    private readonly core: Core,
    readonly address: number,
    readonly source: Lines,
  ) {}

  /** Calls one of the functions that describe a program. */
  tell(name: "page_source" | "page_records" | "page_items"): string {
    return decode(this.core.call(name, [this.address]).output);
  }

  /** The records that can make a row, and the one that does. */
  records(wanted: string): { records: string[]; record: string } {
    const [likeliest = "", ...records] = this.tell("page_records").split("\n");
    return { records, record: records.includes(wanted) ? wanted : likeliest };
  }
}

export function compile(core: Core, description: Description): { bytecode?: Bytes; problems: Problem[] } {
  if (description.bytecode) {
    return { bytecode: description.bytecode, problems: [] };
  }
  const text = new TextEncoder().encode(description.text);
  const { output, reports } = core.call("page_compile", [text, description.name]);
  const source = new Lines(description.text);
  const problems = reports.map((report) => placeInSource(report, source));
  return problems.some(isError) ? { problems } : { bytecode: output, problems };
}

/** Gives `use` the program, if there is one, and what there is to say about the description. */
export function withProgram<Result>(
  core: Core,
  description: Description,
  use: (program: Program | undefined, problems: Problem[]) => Result,
): Result {
  const { bytecode, problems } = compile(core, description);
  const loaded = bytecode && core.call("page_load", [bytecode, description.name]);
  if (!loaded?.value) {
    return use(undefined, [...problems, ...(loaded?.reports ?? [])]);
  }
  const result = use(new Program(core, loaded.value, new Lines(description.text)), problems);
  core.call("page_free", [loaded.value]);
  return result;
}
