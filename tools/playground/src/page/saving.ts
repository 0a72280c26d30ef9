// The ways in which work leaves the page: as a download, or as a link.
import type { Format, Product } from "../protocol";
import { announce, element, find } from "./dom";
import type { Engine } from "./engine";
import type { Session } from "./session";
import { makeLink, type Work } from "./work";

export type Download = Format | "bel" | "bbc";

// The browser may still be reading the file after the click has returned.
const KEEP_MILLISECONDS = 60_000;

function saveFile(name: string, file: Blob): void {
  const anchor = element("a", "");
  // With this type, the browser never opens the content as a page.
  anchor.href = URL.createObjectURL(file.slice(0, file.size, "application/octet-stream"));
  anchor.download = name;
  anchor.click();
  setTimeout(URL.revokeObjectURL.bind(URL, anchor.href), KEEP_MILLISECONDS);
}

async function produce(engine: Engine, work: Work, kind: Download): Promise<Product> {
  const { description } = work;
  if (kind === "bbc") {
    return engine.ask("compile", description, "Compiling");
  }
  if (kind !== "bel") {
    return engine.ask("convert", { ...work, format: kind }, "Converting");
  }
  if (description.bytecode && !description.text) {
    throw new Error(`${description.name} holds no source.`);
  }
  return { file: new Blob([description.text]), problems: [] };
}

/** A result is saved only if all the data fits, for a part of it could pass for the whole. */
export async function download(session: Session, engine: Engine, kind: Download): Promise<void> {
  const { work } = session;
  const source = kind === "bel" || kind === "bbc" ? work.description : work.data;
  const name = `${source.name.replace(/(?:\.[^.]*)?(?:\.gz)?$/i, "") || "result"}.${kind}`;
  const { file, problems } = await produce(engine, work, kind);
  if (session.work === work) {
    session.addProblems(problems);
  }
  if (file) {
    saveFile(name, file);
  }
  announce(file ? `Downloaded ${name}.` : `${name} is not downloaded: ${problems.at(-1)?.message ?? ""}`);
}

export async function showLink(work: Work): Promise<void> {
  const { link, hasData } = await makeLink(work);
  const contents = hasData
    ? "It holds the description and the data, so whoever has it can read them."
    : "It holds the description alone: the data is too large for a link.";
  const reach = location.protocol === "file:" ? " It works where this page has the same path." : "";
  find("#link p", HTMLElement).textContent = contents + reach;
  const field = find("#link input", HTMLInputElement);
  field.value = link;
  find("#link", HTMLDialogElement).showModal();
  field.select();
}

export async function copyLink(): Promise<void> {
  await navigator.clipboard.writeText(find("#link input", HTMLInputElement).value);
  find("#link", HTMLDialogElement).close();
  announce("The link is copied.");
}
