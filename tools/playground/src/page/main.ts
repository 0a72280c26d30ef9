// Connects the page's controls to what they do.
import { announce, find } from "./dom";
import { Engine, Stopped } from "./engine";
import { Opener } from "./opening";
import { copyLink, type Download, download, showLink } from "./saving";
import { problemOf, Session } from "./session";

// Made first, so that its progress is the one that shows.
const converter = new Engine();
const session = new Session();
const opener = new Opener(session);

function attempt(action: Promise<void>): void {
  action.catch((failure: unknown) => {
    announce(failure instanceof Stopped ? "Stopped." : problemOf(failure).message);
  });
}

function onClick(selector: string, action: () => Promise<void> | void): void {
  find(selector, HTMLElement).addEventListener("click", () => {
    attempt((async () => action())());
  });
}

function acceptDrops(): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) {
      event.preventDefault();
      document.body.classList.add("dropping");
    }
  });
  addEventListener("dragleave", () => {
    document.body.classList.remove("dropping");
  });
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (hasFiles(event)) {
      event.preventDefault();
      attempt(opener.openFiles([...(event.dataTransfer?.files ?? [])]));
    }
  });
}

const picker = find("#gallery", HTMLSelectElement);
picker.addEventListener("change", () => {
  opener.pick(picker.value);
});

const chooser = find("#files", HTMLInputElement);
chooser.addEventListener("change", () => {
  attempt(opener.openFiles([...(chooser.files ?? [])]));
  chooser.value = "";
});

const dialog = find("#link", HTMLDialogElement);
onClick("#open", chooser.click.bind(chooser));
onClick("#guess", () => opener.guess(session.work.data));
onClick("#share", () => showLink(session.work));
onClick("#copy", copyLink);
onClick("#close", dialog.close.bind(dialog, ""));
onClick("#stop", Engine.stopAll.bind(Engine));
for (const kind of ["bel", "bbc", "csv", "json", "xml"] satisfies Download[]) {
  onClick(`[data-download=${kind}]`, () => download(session, converter, kind));
}
acceptDrops();
addEventListener("hashchange", () => {
  attempt(opener.start());
});
attempt(opener.start());
