// Reads all of the data, to check it or to make a file of it.
import { type Bytes, type Format, isError, type Job, type Product } from "../protocol";
import type { Core } from "./core";
import { encodingOf, Input, sourceOf } from "./input";
import { placeItem } from "./places";
import { withProgram } from "./program";

const BLOB_SIZE = 8 << 20;

/** Gathers output in blobs, which the browser may move to disk. */
class Gathering {
  private readonly blobs: Blob[] = [];
  private pieces: Bytes[] = [];
  private pending = 0;

  add(bytes: Bytes): void {
    this.pieces.push(bytes.slice());
    this.pending += bytes.length;
    if (this.pending >= BLOB_SIZE) {
      this.blobs.push(new Blob(this.pieces));
      this.pieces = [];
      this.pending = 0;
    }
  }

  finish(): Blob {
    return new Blob([...this.blobs, ...this.pieces]);
  }
}

export function convert(
  core: Core,
  job: Job & { format?: Format },
  onProgress: (fraction: number) => void,
): Product {
  return withProgram(core, job.description, (program, aboutDescription) => {
    if (!program) {
      return { problems: aboutDescription };
    }
    const { data, format = "" } = job;
    const record = format === "csv" ? program.records(job.record).record : "";
    const input = Object.assign(new Input(sourceOf(data)), { onProgress });
    const output = new Gathering();
    const { reports } = core.call(
      "page_convert",
      [program.address, data.name, encodingOf(data), format, record, false],
      {
        input,
        write: (bytes) => {
          output.add(bytes);
        },
      },
    );
    const problems = reports.map((report) => placeItem(report, program.source));
    return problems.some(isError) ? { problems } : { file: output.finish(), problems };
  });
}
