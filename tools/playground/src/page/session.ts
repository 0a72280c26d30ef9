// Holds the work, and keeps the three panes in step with it.
import { isError, type Preview, type Problem, type Reading } from "../protocol";
import { DataPane } from "./data-pane";
import { DescriptionPane } from "./description-pane";
import { announce, counted } from "./dom";
import { goTo, reveal, underline } from "./editor";
import { Engine, Stopped } from "./engine";
import { listProblems } from "./problems";
import { ResultPane } from "./result-pane";
import { leaveLink, noData, save, type Work } from "./work";

// How long an outdated preview may go on. To start another worker takes longer than most previews.
const PATIENCE_MILLISECONDS = 1000;
// The pause in typing after which the rest of a large file is checked.
const PAUSE_MILLISECONDS = 400;

export function problemOf(failure: unknown): Problem {
  return { severity: "error", message: failure instanceof Error ? failure.message : String(failure) };
}

function amountOf({ output, cut }: Reading): string {
  if (typeof output === "string") {
    return cut ? " The start is shown." : "";
  }
  return ` ${cut ? "Showing the first " : ""}${counted(output.rows.length, "row")}.`;
}

export class Session {
  work: Work = { description: { name: "format.bel", text: "" }, data: noData, record: "", own: false };

  private readonly previewer = new Engine();
  private readonly checker = new Engine();
  private readonly description = new DescriptionPane({
    edited: () => {
      const name = this.work.description.name.replace(/\.bbc$/i, ".bel");
      this.change({ description: { name, text: this.description.text }, own: true });
      this.description.label(this.work.description);
    },
    pointed: (item) => {
      this.link(item, this.data);
    },
  });
  private readonly data = new DataPane({
    edited: () => {
      this.change({ data: { name: this.work.data.name, ...this.data.content } });
    },
    pointed: (item) => {
      this.link(item, this.description);
    },
  });
  private readonly result = new ResultPane({
    viewChosen: () => {
      this.refresh();
    },
    recordChosen: (record) => {
      this.change({ record });
    },
  });

  private state: "idle" | "busy" | "outdated" = "idle";
  private patience = 0;
  private pause = 0;
  private linked?: number;
  private problems: Problem[] = [];
  /** What the check of a large file found, which holds until the description or the data changes. */
  private checked?: Pick<Work, "description" | "data"> & { errors: Problem[] };

  /** Shows work that came from elsewhere than the editors. */
  open(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    if (changes.description) {
      this.description.open(changes.description);
      // The editor has made the line ends LF, as the compiler does.
      this.work.description = { ...changes.description, text: this.description.text };
    }
    if (changes.data) {
      this.data.open(changes.data);
    }
    this.result.clear();
    this.result.judge("", "");
    this.showProblems([]);
    this.refresh();
  }

  /** Makes the work survive a reload. */
  keep(): void {
    leaveLink();
    save(this.work).catch(() => {
      announce("The browser will not store this work, so it will not survive a reload.");
    });
  }

  /** Shows these beside the problems of the preview. */
  addProblems(problems: Problem[]): void {
    const identity = ({ message, line }: Problem) => `${String(line)}:${message}`;
    const known = new Set(this.problems.map(identity));
    this.showProblems([...this.problems, ...problems.filter((problem) => !known.has(identity(problem)))]);
  }

  private change(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    this.refresh();
    this.keep();
  }

  private link(item: number | undefined, other: DataPane | DescriptionPane): void {
    if (item !== this.linked && this.state === "idle") {
      this.linked = item;
      this.description.link(item, other === this.description);
      this.data.link(item, other === this.data);
    }
  }

  private refresh(): void {
    clearTimeout(this.pause);
    this.checker.stop();
    if (this.state === "idle") {
      void this.preview();
    } else if (this.state === "busy") {
      this.state = "outdated";
      this.patience = window.setTimeout(this.previewer.stop.bind(this.previewer), PATIENCE_MILLISECONDS);
    }
  }

  private async preview(): Promise<void> {
    this.setBusy(true);
    const job = { ...this.work, format: this.result.format };
    const outcome = await this.previewer
      .ask("preview", job, "Reading")
      .catch((failure: unknown) => ({ failure }));
    clearTimeout(this.patience);
    if (this.state === "outdated") {
      return this.preview();
    }
    if ("failure" in outcome) {
      this.showFailure(outcome.failure);
    } else {
      this.show(outcome);
    }
    this.setBusy(false);
  }

  private setBusy(busy: boolean): void {
    this.state = busy ? "busy" : "idle";
    this.result.setBusy(busy);
  }

  private showFailure(failure: unknown): void {
    this.show({ whole: true, problems: failure instanceof Stopped ? [] : [problemOf(failure)] });
    this.result.judge(
      "bad",
      failure instanceof Stopped ? "Stopped. An edit starts it again." : "Reading failed.",
    );
  }

  private show(preview: Preview): void {
    const { reading, problems, whole } = preview;
    this.linked = undefined;
    this.data.update(this.work.data, preview);
    this.description.setItems(reading?.marks.items ?? []);
    this.showProblems(problems);
    if (!reading) {
      this.result.outdate();
      this.result.judge("bad", "The description has an error.");
      return;
    }
    this.result.show(reading);
    const { checked, work } = this;
    if (whole || problems.some(isError)) {
      this.judge(reading);
    } else if (checked?.description === work.description && checked.data === work.data) {
      this.addProblems(checked.errors);
      this.judge(reading);
    } else {
      this.result.judge("", `Checking the rest.${amountOf(reading)}`);
      this.pause = window.setTimeout(() => void this.checkAll(reading), PAUSE_MILLISECONDS);
    }
  }

  private async checkAll(reading: Reading): Promise<void> {
    const { work } = this;
    try {
      const { problems } = await this.checker.ask("convert", work, "Checking");
      this.checked = { ...work, errors: problems.filter(isError) };
      this.addProblems(this.checked.errors);
      this.judge(reading);
    } catch (failure) {
      this.addProblems(failure instanceof Stopped ? [] : [problemOf(failure)]);
      this.result.judge("", `The rest is not checked.${amountOf(reading)}`);
    }
  }

  private judge(reading: Reading): void {
    const error = this.problems.find(isError);
    if (!error) {
      this.result.judge("good", `The data fits.${amountOf(reading)}`);
      return;
    }
    const place = error.line ? `at line ${error.line.toLocaleString("en")}` : "early";
    this.result.judge("bad", `Reading stopped ${place}.${amountOf(reading)}`);
    // The pane that is being typed in stays where it is.
    if (error.inData && !this.data.view.hasFocus) {
      reveal(this.data.view, error.inData.from);
    }
    if (error.inDescription && !this.description.view.hasFocus) {
      reveal(this.description.view, error.inDescription.from);
    }
  }

  private showProblems(problems: Problem[]): void {
    this.problems = problems;
    underline(this.description.view, problems, "inDescription");
    underline(this.data.view, problems, "inData");
    listProblems(problems, {
      inDescription: goTo.bind(undefined, this.description.view),
      inData: goTo.bind(undefined, this.data.view),
    });
  }
}
