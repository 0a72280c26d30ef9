import { expect } from "@playwright/test";
import { test, WALKED, WALKS } from "./playground";

test("the first view is a working example", async ({ app }) => {
  await expect(app.verdict).toContainText("The data fits");
  await expect(app.rows.first()).toBeVisible();
  await expect(app.data.locator(".field").first()).toBeVisible();
  await expect(app.problems).toBeEmpty();
});

test("the result follows typing in either pane", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  await page.keyboard.type("Barn 9.5");
  await app.expectColumn(3, ["1.5", "4.25", "7", "9.5"]);
  await app.replace(app.description, WALKS.replace("place", "village"));
  await expect(page.getByRole("columnheader", { name: "village" })).toBeVisible();
});

test("the data is coloured by field, and what is passed over is set apart", async ({ app }) => {
  await app.write(WALKS, WALKED);
  await expect(app.data.locator(".field")).toHaveText(["Ada", "Ford", "1.5", "Mill", "4.25", "Weir", "7"]);
  await expect(app.data.locator(".literal")).toHaveText(["Walker"]);
  const colours = await app.data
    .locator(".field")
    .evaluateAll((fields) => fields.map((field) => getComputedStyle(field).backgroundColor));
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 1, 2, 1, 2, 1, 2]);
  await expect(app.description.locator(".field").last()).toHaveCSS("background-color", colours[2] ?? "");
  await expect(app.data.getByText("# a dry day")).toHaveCSS("font-style", "italic");
  await expect(app.data.getByText("Ford")).toHaveCSS("font-style", "normal");
});

test("pointing at a value shows its item, and the reverse", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await app.data.getByText("4.25").hover();
  await expect(app.description.locator(".linked")).toHaveText(["km::Float"]);
  await expect(page.locator("#data .foot")).toHaveText("Read by km, in line 4 of the description");
  await app.description.getByText("place").hover();
  await expect(app.data.locator(".linked")).toHaveText(["Ford", "Mill", "Weir"]);
  await expect(page.locator("#description .foot")).toHaveText("place read 3 values");
});

for (const [name, end] of Object.entries({ LF: "\n", CRLF: "\r\n", CR: "\r" })) {
  test(`places are right with wide characters and ${name}`, async ({ app }) => {
    const data = ["\uFEFFWalker Zoë", "𝔐ill€ 1", "日本😀 2x", ""].join(end);
    await app.drop({ "walks.bel": WALKS, "walk.txt": data });
    await expect(app.data.locator(".cm-lintRange-error")).toHaveText(["2x"]);
    await expect(app.data.locator(".field")).toHaveText(["Zoë", "𝔐ill€", "1", "日本😀"]);
  });
}

test("places are right where the description says how lines end", async ({ app }) => {
  for (const [newline, data] of [
    ["'~~'", "aa 1~~bb 2~~\ncc x~~"],
    ["4", "aa 1bb 2cc x"],
  ] as const) {
    await app.write(
      `format f newline=${newline}\n  each r end=EOF\n    a n::Integer\n  chae\ntamrof\n`,
      data,
    );
    await expect(app.data.locator(".cm-lintRange-error")).toHaveText(["x"]);
    await expect(app.data.locator(".field")).toHaveText(["aa", "1", "bb", "2", "cc"]);
  }
});

test("lines in the fallback encoding are shown decoded", async ({ app }) => {
  await app.drop({
    "walks.bel": WALKS.replace("comment='#'", "fallback='Windows-1252'"),
    "walk.txt": Buffer.concat([Buffer.from("Walker Zoë\n"), Buffer.from("Mühle 2\nWeir 3\n", "latin1")]),
  });
  await expect(app.data.locator(".field")).toHaveText(["Zoë", "Mühle", "2", "Weir", "3"]);
});

test("an error is underlined in both panes, with its hint and the rows before it", async ({ app, page }) => {
  await app.write(WALKS, WALKED.replace("7", "7,5"));
  await expect(app.data.locator(".cm-lintRange-error")).toHaveText(["7,5"]);
  await expect(app.description.locator(".cm-lintRange-error")).toHaveText(["km::Float"]);
  await expect(app.problems).toContainText(/Hint: .*decimal/);
  await expect(app.verdict).toContainText("✗ Reading stopped at line 5");
  await app.expectColumn(2, ["Ford", "Mill"]);

  await app.press("Download CSV");
  await expect(app.status).toContainText("data.csv is not downloaded");
  await app.press("data, line 5");
  await page.keyboard.type("7.5");
  await app.expectColumn(3, ["1.5", "4.25", "7.5"]);
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("an error of the description is underlined there", async ({ app }) => {
  await app.write(WALKS.replace("Float", "Flaot"), WALKED);
  await expect(app.description.locator(".cm-lintRange-error")).toHaveText(["Flaot"]);
  await expect(app.problems).toContainText("Float");
  await expect(app.verdict).toContainText("The description has an error");
});

test("work survives a reload", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await page.reload();
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  await expect(app.description).toContainText("each stop");
});

test("undo brings back a description that the picker replaced", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await page.getByLabel("Gallery").selectOption("xyz");
  await expect(app.description).toContainText("XYZ");
  await app.description.press("ControlOrMeta+z");
  await expect(app.description).toContainText("each stop");
});
