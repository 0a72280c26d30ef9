// Prints how long the page takes. It is no part of the tests, for times depend on the machine.
import { rmSync, writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { sample, test } from "../tests/playground";

function frames(size: number): string {
  const frame = sample("xyz").toString();
  return frame.repeat(Math.ceil(size / frame.length));
}

/** The milliseconds from the event that `act` causes, until the result has been painted. */
async function timeOf(page: Page, event: string, act: () => Promise<void>): Promise<number> {
  const watch = await page.locator("#result").evaluateHandle((result, name) => {
    let start = NaN;
    addEventListener(name, () => (start = performance.now()), { once: true, capture: true });
    const time = new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        if (result.ariaBusy === "false") {
          observer.disconnect();
          requestAnimationFrame(() =>
            setTimeout(() => {
              resolve(performance.now() - start);
            }),
          );
        }
      });
      observer.observe(result, { attributeFilter: ["aria-busy"] });
    });
    return { time };
  }, event);
  await act();
  return watch.evaluate(({ time }) => time);
}

test("typing, with 100 kB of data", async ({ app, page }) => {
  await app.drop({ "frames.xyz": frames(1e5) });
  await expect(page.locator("#data .name")).toContainText("frames.xyz");
  await app.settled();
  for (const [pane, editor] of Object.entries({ description: app.description, data: app.data })) {
    await editor.press("ControlOrMeta+Home");
    await editor.press("End");
    const times = [];
    while (times.length < 21) {
      times.push(await timeOf(page, "keydown", () => page.keyboard.press("Space")));
    }
    await expect(app.verdict).toContainText("The data fits");
    console.log(
      `A key in the ${pane}: ${times.sort((a, b) => a - b)[10]?.toFixed() ?? ""} ms, the median of 21`,
    );
  }
});

test("a file of 100 MB", async ({ app, page }, info) => {
  const path = info.outputPath("long.xyz");
  writeFileSync(path, frames(1e8));
  console.log(
    `Detected, and its first rows: ${(await timeOf(page, "change", () => app.choose(path))).toFixed()} ms`,
  );
  await expect(app.verdict).toContainText("The data fits", { timeout: 100_000 });
  const [start, started] = [performance.now(), page.waitForEvent("download")];
  await app.press("Download CSV");
  await started;
  console.log(`Converted to CSV: ${((performance.now() - start) / 1000).toFixed(1)} s`);
  rmSync(path);
});
