// The page as its user meets it. Every test fails on a network request, a script error or a breach of the
// content security policy.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export const root = join(import.meta.dirname, "../../..");
export const address = pathToFileURL(join(root, "build/playground/playground.html")).href;

export function native(command: "belc" | "belvm", ...words: string[]): Buffer {
  return execFileSync(join(root, "build/bin", command), words, { stdio: "pipe", maxBuffer: Infinity });
}

export function sample(name: string): Buffer {
  return readFileSync(join(root, "samples", name, "data.txt"));
}

export const WALKS = `format walks comment='#'
  'Walker' walker
  each stop end=EOF
    place km::Float
  chae
tamrof
`;
export const WALKED = "Walker Ada\n# a dry day\nFord 1.5\nMill 4.25\nWeir 7\n";

export class Playground {
  readonly description: Locator;
  readonly data: Locator;
  readonly status: Locator;
  readonly verdict: Locator;
  readonly problems: Locator;
  readonly rows: Locator;

  constructor(readonly page: Page) {
    this.description = page.getByRole("textbox", { name: "Description" });
    this.data = page.getByRole("textbox", { name: "Data" });
    this.status = page.locator("#status");
    this.verdict = page.locator("#verdict");
    this.problems = page.locator("#problems");
    this.rows = page.locator("#table tbody tr");
  }

  async settled(): Promise<void> {
    await expect(this.page.locator("#result")).toHaveAttribute("aria-busy", "false");
  }

  async replace(editor: Locator, text: string): Promise<void> {
    await editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async write(description: string, data: string): Promise<void> {
    await this.replace(this.description, description);
    await this.replace(this.data, data);
    await this.settled();
  }

  /** Drops files on the data's editor, which must leave them to the page. */
  async drop(files: Record<string, Buffer | string>): Promise<void> {
    const encoded = Object.entries(files).map(([name, body]) => ({
      name,
      body: Buffer.from(body).toString("base64"),
    }));
    await this.data.evaluate((editor, all) => {
      const dataTransfer = new DataTransfer();
      for (const { name, body } of all) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(body), (byte) => byte.charCodeAt(0))], name));
      }
      editor.dispatchEvent(
        new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true, composed: true }),
      );
    }, encoded);
  }

  /** Through the dialog, for files that are large. */
  async choose(...paths: string[]): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.press("Open files…");
    await (await chooser).setFiles(paths);
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async view(name: string): Promise<void> {
    await this.page.getByRole("radio", { name }).check();
    await this.settled();
  }

  async download(kind: string): Promise<{ name: string; bytes: Buffer }> {
    const started = this.page.waitForEvent("download");
    await this.press(`Download ${kind}`);
    const download = await started;
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async link(): Promise<string> {
    await this.press("Make a link");
    await expect(this.page.getByRole("dialog")).toBeVisible();
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.press("Close");
    return link;
  }

  /** As someone who has never been here would. */
  async follow(link: string): Promise<void> {
    await this.page.evaluate(() => {
      localStorage.clear();
    });
    await this.page.goto("about:blank");
    await this.page.goto(link);
  }

  /** Waits until a column, counted from 1, has these cells. */
  async expectColumn(number: number, cells: string[]): Promise<void> {
    await expect(this.rows.locator(`td:nth-of-type(${String(number)})`)).toHaveText(cells);
  }
}

export const test = base.extend<{ app: Playground }>({
  app: async ({ page, context }, use) => {
    const faults: string[] = [];
    context.on("request", (request) => {
      if (!/^(?:blob|data):/.test(request.url()) && !request.url().startsWith(address)) {
        faults.push(request.url());
      }
    });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      // Chromium tries to keep the style of text that is typed over, which the policy rightly stops.
      if (message.type() === "error" && !message.text().startsWith("Applying inline style")) {
        faults.push(message.text());
      }
    });
    await page.goto(address);
    const app = new Playground(page);
    await app.settled();
    await use(app);
    expect(faults).toEqual([]);
  },
});
