// The ways in which work comes into the page: the gallery, files, a link, and the browser's storage.
import { type Example, firstView, gallery } from "built:examples";
import type { Bytes, Data, Description, Guess } from "../protocol";
import { announce, find } from "./dom";
import { Engine } from "./engine";
import type { Session } from "./session";
import { followLink, fromBase64, restore, type Work } from "./work";

const BYTECODE_MAGIC = "\x89BBC\r\n\x1A\n";
const LARGEST_DESCRIPTION = 16 << 20;

function withoutEdition(name: string): string {
  return name.replace(/@.*/, "");
}

function workOf(format: Example): Work {
  return {
    description: { name: `${format.name}.bel`, text: format.text },
    data: { name: "data.txt", file: new Blob([fromBase64(format.sample)]) },
    record: "",
    own: false,
  };
}

async function kindOf(file: File): Promise<"bytecode" | "description" | "data"> {
  const start = String.fromCharCode(
    ...new Uint8Array(await file.slice(0, BYTECODE_MAGIC.length).arrayBuffer()),
  );
  if (start === BYTECODE_MAGIC || /\.bbc$/i.test(file.name)) {
    return "bytecode";
  }
  return /\.bel$/i.test(file.name) ? "description" : "data";
}

function reasonOf({ problems }: Guess): string {
  return problems.flatMap(({ message, hint }) => (hint ? [message, hint] : [message])).join("; ");
}

function newsOf({ formats = [], problems }: Guess, file: string): string {
  const [format, ...others] = formats.map(withoutEdition);
  if (!format) {
    return `No format of the gallery fits ${file}, so this description is inferred. Check it.`;
  }
  if (problems.length > 0) {
    return `${file} looks like the gallery’s format ${format}, but has an error.`;
  }
  const rivals = others.length > 0 ? ` It fits ${others.join(", ")} as well.` : "";
  return `${file} is in the gallery’s format ${format}.${rivals}`;
}

export class Opener {
  private readonly engine = new Engine();
  private readonly picker = find("#gallery", HTMLSelectElement);

  constructor(private readonly session: Session) {
    for (const { name, summary } of gallery) {
      this.picker.add(
        new Option(`${withoutEdition(name)}: ${summary.replace(/\.$/, "")}`, withoutEdition(name)),
      );
    }
  }

  /** A link does not replace the stored work until it is edited. */
  async start(): Promise<void> {
    const linked = await followLink().catch(() => {
      announce("This link is damaged or cut short, so it was not opened.");
    });
    const work = (linked && { ...linked, own: true }) ?? restore() ?? workOf(firstView);
    const { name, bytecode } = work.description;
    this.show({ ...work, description: bytecode ? await this.verify(name, bytecode) : work.description });
  }

  pick(name: string): void {
    const example = gallery.find((each) => withoutEdition(each.name) === name);
    if (example) {
      this.engine.stop();
      const undo = this.session.work.own ? " Undo in the description brings yours back." : "";
      this.replace(workOf(example), `Opened ${name}, with its sample.${undo}`);
    }
  }

  async openFiles(files: File[]): Promise<void> {
    const kinds = await Promise.all(files.map(kindOf));
    const [dataFile, ...moreData] = files.filter((_, index) => kinds[index] === "data");
    // A .bbc that comes with its .bel is the one to run.
    const chosen = kinds.includes("bytecode") ? "bytecode" : "description";
    const [descriptionFile, ...moreDescriptions] = files.filter((_, index) => kinds[index] === chosen);
    if (moreData.length + moreDescriptions.length > 0) {
      throw new Error("Open one data file and one .bel or .bbc at a time.");
    }
    const data = dataFile && { name: dataFile.name, file: dataFile };
    if (descriptionFile) {
      const description = await this.readDescription(descriptionFile, chosen === "bytecode");
      const names = [descriptionFile.name, ...(data ? [data.name] : [])].join(" and ");
      this.replace({ description, own: true, ...(data && { data }) }, `Opened ${names}.`);
    } else if (data && this.session.work.own) {
      this.replace({ data }, `Opened ${data.name} with your description. “Guess from data” finds another.`);
    } else if (data) {
      await this.guess(data);
    }
  }

  async guess(data: Data): Promise<void> {
    const formats = gallery.map(({ name, text }) => ({ name, text }));
    const guess = await this.engine.ask("guess", { data, gallery: formats }, "Guessing");
    const changes = data === this.session.work.data ? {} : { data };
    if (!guess.description) {
      this.replace(changes, `No description was found for ${data.name}: ${reasonOf(guess)}`);
      return;
    }
    this.replace(
      { ...changes, description: guess.description, record: "", own: false },
      newsOf(guess, data.name),
    );
  }

  private async readDescription(file: File, isBytecode: boolean): Promise<Description> {
    if (file.size > LARGEST_DESCRIPTION) {
      throw new Error(`${file.name} is not opened: a description has at most 16 MiB.`);
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (isBytecode) {
      return this.verify(file.name, bytes);
    }
    try {
      return { name: file.name, text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
    } catch {
      throw new Error(`${file.name} is not opened: a description must be UTF-8.`);
    }
  }

  private async verify(name: string, bytecode: Bytes): Promise<Description> {
    const opened = await this.engine.ask("open", { name, bytecode }, "Verifying");
    if (!opened.description) {
      throw new Error(`${name} is refused: ${reasonOf(opened)}`);
    }
    return opened.description;
  }

  private show(changes: Partial<Work>): void {
    this.session.open(changes);
    const { description, own } = this.session.work;
    const format = gallery.find(({ text }) => !own && text === description.text);
    this.picker.value = withoutEdition(format?.name ?? "");
  }

  private replace(changes: Partial<Work>, news: string): void {
    this.show(changes);
    this.session.keep();
    announce(news);
  }
}
