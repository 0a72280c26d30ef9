// What the three panes show. It comes from the start of the data alone, so its time has a bound.
import {
  type Data,
  type Format,
  isError,
  type Job,
  type Preview,
  type Problem,
  type Report,
} from "../protocol";
import { type Core, decode } from "./core";
import { encodingOf, Input, sourceOf } from "./input";
import { makeMarks } from "./marks";
import { indentJson, tableOf } from "./outputs";
import { Lines, placeItem, positionsOfBytes, positionsOfLines, separatorOf } from "./places";
import { type Program, withProgram } from "./program";

const MOST_TEXT = 256 << 10;
const MOST_OUTPUT = { csv: 8 << 20, json: 512 << 10, xml: 1 << 20 };
// Small, so that little of a compressed file is taken beyond what is shown.
const HEAD_STEP = 4 << 10;

/** The start of the data. */
interface Head {
  text: string;
  /** See page_lines. */
  lines?: Uint8Array;
  whole: boolean;
  /** It is all text, so the editor would give the same back. */
  sound: boolean;
  reports: Report[];
  /** Gives the same start again, in the file's own bytes. */
  open(): Input;
}

function isUtf8(bytes: Uint8Array, cut: boolean): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: cut });
    return true;
  } catch {
    return false;
  }
}

function readHead(core: Core, data: Data, program?: Program): Head {
  const source = sourceOf(data);
  const input = Object.assign(new Input(source), { step: HEAD_STEP });
  const common = [program?.address ?? 0, data.name, encodingOf(data)];
  const { output, cut, reports } = core.call("page_decode", common, { input, outputLimit: MOST_TEXT });
  const open = () => new Input(source, cut ? input.position : Infinity);
  const lines = program && core.call("page_lines", common, { input: open(), outputLimit: MOST_TEXT }).output;
  const sound = reports.length === 0 && isUtf8(output, cut);
  // Text that needs the description's fallback is decoded only as it is cut into lines.
  const text = decode(!sound && lines?.length ? lines : output);
  return { text: cut ? text.replace(/\uFFFD$|\r$/, "") : text, lines, whole: !cut, sound, reports, open };
}

/** Both runs over the data meet the same error, but each may have notices of its own. */
function distinct(reports: Report[]): Report[] {
  return [...new Map(reports.map((report) => [JSON.stringify(report), report])).values()];
}

function read(core: Core, program: Program, job: Job & { format: Format }, head: Head) {
  const { data, format } = job;
  const [text, separator] =
    "text" in data ? [data.text, data.separator] : [head.text, separatorOf(head.text)];
  const { records, record } = program.records(job.record);
  const common = [program.address, data.name, encodingOf(data)];

  const marked = core.call("page_mark", common, { input: head.open() });
  const positions = head.lines?.length
    ? positionsOfLines(head.lines, text, separator)
    : positionsOfBytes(text, separator);
  const marks = makeMarks(program, marked.output, positions);
  const converted = core.call("page_convert", [...common, format, format === "csv" ? record : "", true], {
    input: head.open(),
    outputLimit: MOST_OUTPUT[format],
  });
  const written = decode(converted.output.subarray(0, MOST_OUTPUT[format]));
  const output = format === "csv" ? tableOf(written) : format === "json" ? indentJson(written) : written;

  const reports = distinct([...converted.reports, ...marked.reports.filter(isError)]);
  const lines = reports.length > 0 ? new Lines(text, separator) : undefined;
  const problems = reports.map((report): Problem => ({
    ...placeItem(report, program.source),
    inData: lines?.find(report, marks.to.at(-1) ?? 0, head.whole || "text" in data),
  }));
  return { problems, reading: { marks, records, record, output, cut: converted.cut || !head.whole } };
}

export function preview(core: Core, job: Job & { format: Format }): Preview {
  return withProgram(core, job.description, (program, problems) => {
    const head = readHead(core, job.data, program);
    const { text, whole } = head;
    const shown =
      "file" in job.data ? { text, separator: separatorOf(text), editable: whole && head.sound } : undefined;
    if (!program) {
      return { shown, whole, problems: [...problems, ...head.reports] };
    }
    const { problems: met, reading } = read(core, program, job, head);
    return { shown, whole, problems: [...problems, ...met], reading };
  });
}
