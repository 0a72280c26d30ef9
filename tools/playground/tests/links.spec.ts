import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import { expect } from "@playwright/test";
import { address, test, WALKED, WALKS } from "./playground";

test("a link carries the description and the data, and edits outlive it", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await app.follow(await app.link());
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  await app.replace(app.data, "Walker Bo\nBarn 1\n");
  await app.expectColumn(2, ["Barn"]);
  await page.reload();
  await app.expectColumn(2, ["Barn"]);
});

test("following a link leaves the stored work alone", async ({ app, page }) => {
  const link = await app.link();
  await app.write(WALKS, WALKED);
  await page.goto(link);
  await expect(app.description).not.toContainText("each stop");
  await page.goto(address);
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
});

test("large data is left out of a link, which says so", async ({ app, page }) => {
  await app.drop({ "walks.bel": WALKS, "walk.txt": `Walker ${randomBytes(40_000).toString("hex")}\n` });
  await expect(app.status).toContainText("Opened");
  const link = await app.link();
  await expect(page.locator("#link")).toContainText("the data is too large");
  await app.follow(link);
  await expect(app.description).toContainText("each stop");
  expect(link.length).toBeLessThan(1000);
});

test("a damaged link says so, and the page still works", async ({ app }) => {
  const linkTo = (json: string) => `${address}#work=${deflateSync(json).toString("base64url")}`;
  const huge = JSON.stringify({ description: { text: " ".repeat(8 << 20) } });
  for (const link of [
    (await app.link()).slice(0, -9),
    linkTo("null"),
    linkTo('{"description":5}'),
    linkTo(huge),
  ]) {
    await app.follow(link);
    await expect(app.status).toContainText("This link is damaged");
    await expect(app.verdict).toContainText("The data fits");
  }
});
