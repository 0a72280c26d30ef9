// The list of errors, warnings and notices, each with its hint and a way to its places.
import { isError, type Problem, type Range } from "../protocol";
import { element, find } from "./dom";

export interface Places {
  inDescription(range: Range): void;
  inData(range: Range): void;
}

function button(label: string, action: () => void): HTMLElement {
  const made = element("button", "", label);
  made.addEventListener("click", action);
  return made;
}

function lineOf(file: string, line: number | undefined): string {
  return `${file}, line ${(line ?? 1).toLocaleString("en")}`;
}

function linksOf({ inData, inDescription, line, source_line }: Problem, places: Places): HTMLElement[] {
  const links = [];
  if (inData) {
    links.push(button(lineOf("data", line), places.inData.bind(places, inData)));
  }
  if (inDescription) {
    links.push(
      button(lineOf("description", source_line ?? line), places.inDescription.bind(places, inDescription)),
    );
  }
  return links;
}

/** For a place in the data that lies beyond what its pane shows. */
function excerptOf({
  line,
  excerpt = "",
  caret_offset: start = 0,
  caret_width: width = 1,
}: Problem): HTMLElement {
  const characters = Array.from(excerpt);
  const part = (from: number, to?: number) => characters.slice(from, to).join("");
  const wrong = element("mark", "", part(start, start + width) || " ");
  return element("pre", "", `${lineOf("data", line)} | ${part(0, start)}`, wrong, part(start + width));
}

function entryOf(problem: Problem, places: Places): HTMLElement {
  const { severity, message, note, hint } = problem;
  const entry = element(
    "li",
    severity,
    element("strong", "", `${severity}: `),
    message,
    ...linksOf(problem, places),
  );
  if (problem.line && !problem.inData && (problem.source_line ?? !problem.inDescription)) {
    entry.append(excerptOf(problem));
  }
  for (const [label, text] of Object.entries({ Note: note, Hint: hint })) {
    if (text) {
      entry.append(element("p", "", element("b", "", `${label}: `), text));
    }
  }
  return entry;
}

export function listProblems(problems: Problem[], places: Places): void {
  const ordered = [...problems.filter(isError), ...problems.filter((problem) => !isError(problem))];
  find("#problems", HTMLElement).replaceChildren(...ordered.map((problem) => entryOf(problem, places)));
}
