import { expect, type Locator } from "@playwright/test";
import { test, WALKED, WALKS } from "./playground";

/** WCAG's ratio between an element's text and all that is painted behind it. */
function contrastOf(locator: Locator): Promise<number> {
  return locator.evaluate((start) => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d");
    const luminanceOf = (colours: string[]) => {
      for (const fillStyle of colours) {
        Object.assign(canvas ?? {}, { fillStyle });
        canvas?.fillRect(0, 0, 1, 1);
      }
      const [red = 0, green = 0, blue = 0] = [...(canvas?.getImageData(0, 0, 1, 1).data ?? [])].map(
        (part) => ((part / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    };
    const layers: string[] = [];
    for (
      let node: Node | null = start;
      node;
      node = node instanceof ShadowRoot ? node.host : node.parentNode
    ) {
      layers.unshift(node instanceof Element ? getComputedStyle(node).backgroundColor : "transparent");
    }
    const ratio = luminanceOf(layers) / luminanceOf([getComputedStyle(start).color]);
    return Math.max(ratio, 1 / ratio);
  });
}

test("Tab reaches every control, and passes through the editors", async ({ app, page }) => {
  const button = (name: string) => page.getByRole("button", { name });
  const order = [
    page.getByLabel("Gallery"),
    ...["Open files", "Make a link", "Guess from data", "Download .bel", "Download .bbc"].map(button),
    app.description,
    app.data,
    page.getByRole("radio", { name: "Table" }),
    page.getByLabel("Record"),
    ...["Download CSV", "Download JSON", "Download XML"].map(button),
    page.getByRole("region", { name: "Table" }),
  ];
  for (const control of order) {
    await page.keyboard.press("Tab");
    await expect(control).toBeFocused();
  }
  await page.getByRole("radio", { name: "Table" }).press("ArrowRight");
  await expect(page.locator("#plot svg")).toBeVisible();
});

test("the cursor points as the mouse does", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await page.keyboard.press("ArrowUp");
  await expect(app.description.locator(".linked")).toHaveText(["place"]);
  await page.keyboard.press("End");
  await expect(page.locator("#data .foot")).toContainText("Read by km");
  await expect(app.description.locator(".linked")).toHaveCSS("outline-style", "solid");
});

test("text is legible in light and in dark", async ({ app, page }) => {
  await app.write(`// A walk\n${WALKS}`, `${WALKED}Barn far\n`);
  const texts =
    ".field, .tok-keyword, .tok-comment, .tok-string, .tok-typeName, .cm-line, #verdict, .foot, strong";
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    backgrounds.add(await page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor));
    for (const text of await page.locator(texts).all()) {
      expect(await contrastOf(text), `${colorScheme}: ${await text.innerText()}`).toBeGreaterThan(4.5);
    }
  }
  expect(backgrounds.size).toBe(2);
});

test("in a narrow window the panes are stacked, and no control is cut off", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await expect(app.rows.first()).toBeAttached();
  for (const part of await page.locator("section, :is(button, select, #views label):visible").all()) {
    const box = await part.boundingBox();
    expect((box?.x ?? NaN) + (box?.width ?? NaN)).toBeLessThanOrEqual(360);
  }
  expect((await page.locator("#data").boundingBox())?.width).toBeGreaterThan(320);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
