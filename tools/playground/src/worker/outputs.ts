// Makes the VM's outputs fit to show. Values stay text throughout, so no digit is lost.
import type { Table } from "../protocol";

const MOST_COLUMNS = 200;
const DEEPEST_INDENT = 40;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$|^[-+]?(?:nan|inf(?:inity)?)$/i;

/** The position after the quote that closes the one at `open`, or the end. */
function afterQuoted(csv: string, open: number): number {
  let close = csv.indexOf('"', open + 1);
  while (close >= 0 && csv[close + 1] === '"') {
    close = csv.indexOf('"', close + 2);
  }
  return close < 0 ? csv.length : close + 1;
}

/** The whole rows of the VM's CSV. */
function splitRows(csv: string): string[][] {
  const rows: string[][] = [];
  const cellEnd = /[,\r]/g;
  let row: string[] = [];
  for (let at = 0; at < csv.length;) {
    const quoted = csv[at] === '"';
    cellEnd.lastIndex = quoted ? afterQuoted(csv, at) : at;
    if (!cellEnd.test(csv)) {
      break;
    }
    const end = cellEnd.lastIndex - 1;
    row.push(quoted ? csv.slice(at + 1, end - 1).replaceAll('""', '"') : csv.slice(at, end));
    at = end + 1;
    if (csv[end] === "\r") {
      rows.push(row);
      row = [];
      at++;
    }
  }
  return rows;
}

export function tableOf(csv: string): Table {
  const [header = [], ...all] = splitRows(csv);
  const columnsLeftOut = Math.max(0, header.length - MOST_COLUMNS);
  const rows = columnsLeftOut > 0 ? all.map((row) => row.slice(0, MOST_COLUMNS)) : all;
  const columns = header.slice(0, MOST_COLUMNS).map((name, index) => ({
    name,
    numeric: rows.some((row) => row[index]) && rows.every((row) => !row[index] || NUMBER.test(row[index])),
  }));
  return { columns, rows, columnsLeftOut };
}

// A string, which may be cut short; an array of plain numbers, which stays on its line; or a sign.
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|\[[^[\]{}"]*\]|\{\}|[[\]{},:]/g;

/** Lays out JSON, which may be cut short, on lines. */
export function indentJson(json: string): string {
  let depth = 0;
  const newLine = () => "\n" + "  ".repeat(Math.min(depth, DEEPEST_INDENT));
  return json.trimEnd().replace(JSON_TOKEN, (token) => {
    switch (token) {
      case "{":
      case "[":
        depth++;
        return token + newLine();
      case "}":
      case "]":
        depth--;
        return newLine() + token;
      case ",":
        return token + newLine();
      case ":":
        return ": ";
      default:
        return token.startsWith("[") ? token.replaceAll(",", ", ") : token;
    }
  });
}
