import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { native, root, sample, test } from "./playground";

const samples = readdirSync(join(root, "samples"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

/** Chromium allows only a few downloads a second, so these are taken just before it would save them. */
async function catchDownloads(page: Page): Promise<(format: string) => Promise<string>> {
  const catcher = await page.evaluateHandle(() => {
    const waiting: ((file: Blob) => void)[] = [];
    HTMLAnchorElement.prototype.click = () => undefined;
    URL.createObjectURL = (file: Blob) => {
      waiting.shift()?.(file);
      return "";
    };
    return waiting;
  });
  return (format) =>
    catcher.evaluate(async (waiting, kind) => {
      const file = new Promise<Blob>((resolve) => waiting.push(resolve));
      document.querySelector<HTMLElement>(`[data-download=${kind}]`)?.click();
      return (await file).text();
    }, format);
}

test("the picker opens the newest edition of each format, with its sample", async ({ app, page }) => {
  const formats = samples.filter((name) => !name.includes("@"));
  await expect(page.locator("#gallery option")).toHaveCount(1 + new Set(formats).size);
  for (const format of formats) {
    const editions = samples.filter((name) => name.replace(/@.*/, "") === format).sort();
    await page.getByLabel("Gallery").selectOption(format);
    await app.settled();
    await expect(page.locator("#description .name")).toHaveText(`${editions.at(-1) ?? ""}.bel`);
    await expect(app.verdict, format).toContainText("The data fits");
    await expect(app.data.locator(".field").first(), format).toBeAttached();
  }
});

test("every sample gives the native result", async ({ app, page }, info) => {
  const download = await catchDownloads(page);
  const program = info.outputPath("sample.bbc");
  for (const name of samples) {
    const [source, data] = [
      join(root, "samples", name, `${name}.bel`),
      join(root, "samples", name, "data.txt"),
    ];
    native("belc", source, "-o", program);
    await app.drop({ [`${name}.bel`]: readFileSync(source), "data.txt": sample(name) });
    await expect(page.locator("#description .name")).toHaveText(`${name}.bel`);
    await app.settled();
    await expect(app.verdict, name).toContainText("The data fits");
    const record = await page.getByLabel("Record").inputValue();
    for (const [format = "", ...options] of [["xml"], ["json"], ["csv", "--select", record]]) {
      const expected = native("belvm", "--to", format, ...options, program, data).toString();
      expect(await download(format), `${name} as ${format}`).toBe(expected);
    }
  }
});
