// What the user is working on, and its form in a link and in the browser's storage.
import type { Bytes, Data, Description, Job } from "../protocol";

export interface Work extends Job {
  /** The description is the user's, and not the gallery's or a guess, so dropping data does not replace it. */
  own: boolean;
}

const MOST_STORED_DATA = 1 << 20;
const LONGEST_LINK = 32_000;
const MOST_UNPACKED = 4 << 20;
const PREFIX = "#work=";
// Pages that are opened from files may all share one storage.
const KEY = `bellows-playground:${location.pathname}`;

export const noData: Data = { name: "data.txt", text: "", separator: "\n" };

export function fromBase64(text: string): Bytes {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

async function bytesOf(source: Blob | ReadableStream): Promise<Bytes> {
  return new Uint8Array(await new Response(source).arrayBuffer());
}

function isSmall(data: Data): boolean {
  return ("file" in data ? data.file.size : data.text.length) <= MOST_STORED_DATA;
}

// So that a file is read once, and an edit is stored before the next event.
const encodedFiles = new WeakMap<Blob, string>();

/** Leaves out data that is not small. */
async function serialize({ description, data: all, record, own }: Work): Promise<string> {
  const data = isSmall(all) ? all : noData;
  if ("file" in data && !encodedFiles.has(data.file)) {
    encodedFiles.set(data.file, toBase64(await bytesOf(data.file)));
  }
  const { name, text, bytecode } = description;
  return JSON.stringify({
    description: bytecode ? { name, bytecode: toBase64(bytecode) } : { name, text },
    data: "file" in data ? { name: data.name, file: encodedFiles.get(data.file) } : data,
    record,
    own,
  });
}

type Loose = Partial<Record<string, unknown>> | null | undefined;

function stringOr(value: unknown, otherwise: string): string {
  return typeof value === "string" ? value : otherwise;
}

function descriptionOf(saved: Loose): Description {
  const name = stringOr(saved?.name, "format.bel");
  if (typeof saved?.bytecode === "string") {
    return { name, text: "", bytecode: fromBase64(saved.bytecode) };
  }
  if (typeof saved?.text !== "string") {
    throw new Error("it holds no description");
  }
  return { name, text: saved.text };
}

function dataOf(saved: Loose): Data {
  const name = stringOr(saved?.name, noData.name);
  if (typeof saved?.file === "string") {
    return { name, file: new Blob([fromBase64(saved.file)]) };
  }
  const separator = saved?.separator === "\r\n" || saved?.separator === "\r" ? saved.separator : "\n";
  return { name, text: stringOr(saved?.text, ""), separator };
}

/** Anyone can write a link, so nothing about its shape is taken on trust. Bytecode comes without its source. */
function deserialize(json: string): Work {
  const saved = JSON.parse(json) as Loose;
  return {
    description: descriptionOf(saved?.description as Loose),
    data: dataOf(saved?.data as Loose),
    record: stringOr(saved?.record, ""),
    own: saved?.own !== false,
  };
}

let saves = 0;

/** Rejects if the browser refuses to store it. */
export async function save(work: Work): Promise<void> {
  const number = ++saves;
  const json = await serialize(work);
  if (number === saves) {
    localStorage.setItem(KEY, json);
  }
}

export function restore(): Work | undefined {
  try {
    const json = localStorage.getItem(KEY);
    return json ? deserialize(json) : undefined;
  } catch {
    return undefined;
  }
}

async function linkOf(work: Work): Promise<string> {
  const json = new Blob([await serialize(work)]);
  const packed = toBase64(await bytesOf(json.stream().pipeThrough(new CompressionStream("deflate"))));
  return (
    location.href.replace(/#.*/, "") +
    PREFIX +
    packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

/** Leaves the data out if it would make the link too long to send. */
export async function makeLink(work: Work): Promise<{ link: string; hasData: boolean }> {
  const link = await linkOf(work);
  return link.length <= LONGEST_LINK
    ? { link, hasData: isSmall(work.data) }
    : { link: await linkOf({ ...work, data: noData }), hasData: false };
}

/** The work in the page's address, if there is some. Rejects if the link is damaged. */
export async function followLink(): Promise<Work | undefined> {
  if (!location.hash.startsWith(PREFIX)) {
    return undefined;
  }
  const packed = fromBase64(location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limiter = new TransformStream<Bytes, Bytes>({
    transform(piece, out) {
      size += piece.length;
      if (size > MOST_UNPACKED) {
        throw new Error("it holds too much");
      }
      out.enqueue(piece);
    },
  });
  const unpacked = new Blob([packed])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(limiter);
  return deserialize(await new Response(unpacked).text());
}

/** Once the work has changed, a reload must not bring the link's back. */
export function leaveLink(): void {
  if (location.hash) {
    history.replaceState(null, "", location.href.replace(/#.*/, ""));
  }
}
