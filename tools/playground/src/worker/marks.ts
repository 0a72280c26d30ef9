// Turns what page_mark writes into the stretches of the data and the items that read them.
import type { Bytes, Item, Marks } from "../protocol";
import type { Program } from "./program";

const NUMBERS_IN_A_MARK = 3;

/** The item of each instruction, shared by those from one place. Only for the `wanted` is that place found. */
function itemsOfInstructions(program: Program, wanted: Set<number>): Item[] {
  const colours = new Map<string, number>();
  const items = new Map<string, Item>();
  return program
    .tell("page_items")
    .split("\n")
    .map((entry, instruction) => {
      const [line = "0", column = "0", name = ""] = entry.split(" ");
      const key = line === "0" ? String(instruction) : entry;
      const hue = name === "_" || name === "$" ? key : name;
      if (name && !colours.has(hue)) {
        colours.set(hue, colours.size);
      }
      const item = items.get(key) ?? { name, colour: colours.get(hue) ?? 0, count: 0 };
      if (line !== "0" && wanted.has(instruction)) {
        item.place ??= { ...program.source.item(Number(line), Number(column)), line: Number(line) };
      }
      items.set(key, item);
      return item;
    });
}

interface Stretch {
  instruction: number;
  from: number;
  to: number;
}

/** In order. Of a field with parts, only the parts are left. */
function innermostStretches(written: Bytes, positions: Uint32Array): Stretch[] {
  const numbers = new Uint32Array(written.buffer);
  const end = positions.at(-1) ?? 0;
  const stretches: Stretch[] = [];
  for (let at = 0; at < numbers.length; at += NUMBERS_IN_A_MARK) {
    const offset = numbers[at + 1] ?? 0;
    const [from, to] = [positions[offset] ?? end, positions[offset + (numbers[at + 2] ?? 0)] ?? end];
    if (from < to) {
      stretches.push({ instruction: numbers[at] ?? 0, from, to });
    }
  }
  stretches.sort((a, b) => a.from - b.from || b.to - a.to);
  return stretches.filter((stretch, index) => stretch.to <= (stretches[index + 1]?.from ?? end));
}

export function makeMarks(program: Program, written: Bytes, positions: Uint32Array): Marks {
  const stretches = innermostStretches(written, positions);
  const itemOf = itemsOfInstructions(program, new Set(stretches.map((stretch) => stretch.instruction)));
  const numbers = new Map<Item, number>();
  const column = () => new Uint32Array(stretches.length);
  const marks = { from: column(), to: column(), item: column() };
  stretches.forEach(({ instruction, from, to }, index) => {
    const item = itemOf[instruction] ?? { name: "", colour: 0, count: 0 };
    if (item.count++ === 0) {
      numbers.set(item, numbers.size);
    }
    marks.from[index] = from;
    marks.to[index] = to;
    marks.item[index] = numbers.get(item) ?? 0;
  });
  return { ...marks, items: [...numbers.keys()] };
}
