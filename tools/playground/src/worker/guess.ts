// Finds a description for the data: the gallery's, or else an inferred one.
import { type Data, type Description, type Guess, isError } from "../protocol";
import { type Core, decode } from "./core";
import { encodingOf, Input, sourceOf } from "./input";
import { LINE_FEED } from "./places";
import { compile } from "./program";

// Inference reads its example many times. The page then checks the rest of a longer file.
const MOST_INFERRED_FROM = 2 << 20;

function detect(core: Core, data: Data, gallery: Description[]): Guess {
  const candidates = gallery.flatMap((format) => {
    const { bytecode } = compile(core, format);
    return bytecode ? [{ format, address: core.call("page_load", [bytecode, format.name]).value }] : [];
  });
  const addresses = new Uint8Array(Uint32Array.from(candidates, ({ address }) => address).buffer);
  const names = candidates.map(({ format }) => format.name.replace(/@.*/, "")).join("\0");
  const { output, reports } = core.call("page_detect", [addresses, names, data.name, encodingOf(data)], {
    input: new Input(sourceOf(data)),
  });
  for (const { address } of candidates) {
    core.call("page_free", [address]);
  }
  const best = (decode(output).match(/\d+/g) ?? []).flatMap(
    (index) => candidates[Number(index)]?.format ?? [],
  );
  return {
    description: best[0] && { name: `${best[0].name}.bel`, text: best[0].text },
    formats: best.map((format) => format.name),
    problems: reports,
  };
}

function infer(core: Core, data: Data): Guess {
  const start = core.call("page_decode", [0, data.name, encodingOf(data)], {
    input: new Input(sourceOf(data)),
    outputLimit: MOST_INFERRED_FROM,
  });
  if (start.reports.length > 0) {
    return { problems: start.reports };
  }
  const text = start.cut
    ? start.output.subarray(0, start.output.lastIndexOf(LINE_FEED) + 1 || undefined)
    : start.output;
  const { output, reports } = core.call("page_infer", [text, data.name]);
  return reports.some(isError)
    ? { problems: reports.filter(isError) }
    : { description: { name: "inferred.bel", text: decode(output) }, problems: reports };
}

export function guess(core: Core, data: Data, gallery: Description[]): Guess {
  const detected = detect(core, data, gallery);
  return detected.description ? detected : infer(core, data);
}
