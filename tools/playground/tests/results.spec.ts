import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { native, test, WALKED, WALKS } from "./playground";

test("the record that makes a row can be chosen", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await expect(page.getByLabel("Record")).toHaveValue("stop");
  await page.getByLabel("Record").selectOption("walks");
  await app.expectColumn(2, ["Ada"]);
  expect((await app.download("CSV")).bytes.toString()).toBe("literal,walker\r\nWalker,Ada\r\n");
});

test("cells with quotes, commas, line ends and formulas are shown as they are", async ({ app }) => {
  const description = "format f delim=','\n  each r end=EOF\n    a b\n  chae\ntamrof\n";
  await app.write(description, '"x,""y""",=1+1\n"two\nlines",\n');
  await app.expectColumn(1, ['x,"y"', "two↵lines"]);
  await app.expectColumn(2, ["=1+1", ""]);
  expect((await app.download("CSV")).bytes.toString()).toContain("'=1+1");
  await expect(app.problems).toContainText("formula");
});

test("the table grows as one scrolls", async ({ app, page }) => {
  await app.write(WALKS, WALKED + "Barn 9\n".repeat(100));
  await expect(async () => {
    await page.getByRole("region", { name: "Table" }).press("End");
    expect(await app.rows.count()).toBe(103);
  }).toPass({ intervals: [200] });
});

test("JSON and XML are shown, with every digit", async ({ app, page }) => {
  const text = page.getByRole("textbox", { name: "Result as text" });
  await app.write(WALKS, 'Walker {"A",[]}\nFord 0.12345678901234567890\n');
  await app.view("JSON");
  await expect(text).toContainText('"km": 0.12345678901234567890');
  await expect(text).toContainText(String.raw`"walker": "{\"A\",[]}"`);
  await app.view("XML");
  await expect(text).toContainText("<place>Ford</place>");
});

test("numeric columns are plotted", async ({ app, page }) => {
  await app.write(WALKS, WALKED);
  await app.view("Plot");
  const plot = page.getByRole("img", { name: "km against (row), 3 points" });
  await expect(page.locator("#plot-y option")).toHaveText(["km"]);
  const path = (await plot.locator(".points").getAttribute("d")) ?? "";
  const [first = 0, second = 0, third = 0] = [...path.matchAll(/ ([\d.]+)/g)].map((match) =>
    Number(match[1]),
  );
  expect(third).toBeLessThan(first);
  expect((second - first) / (third - first)).toBeCloseTo((4.25 - 1.5) / (7 - 1.5), 2);

  await app.replace(app.data, "Walker Ada\nA 1e308\nB -1e308\nC 5e-324\nD nan\n");
  await expect(page.getByRole("img", { name: "3 points" })).toContainText("e+308");
});

test("downloads are what the commands write", async ({ app }, info) => {
  const [source, program, data] = [
    info.outputPath("w.bel"),
    info.outputPath("w.bbc"),
    info.outputPath("walk.txt"),
  ];
  writeFileSync(source, WALKS);
  writeFileSync(data, WALKED);
  native("belc", source, "-o", program);
  await app.choose(source, data);
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  for (const format of ["csv", "json", "xml"]) {
    const bytes = native("belvm", "--to", format, program, data);
    expect(await app.download(format.toUpperCase())).toEqual({ name: `walk.${format}`, bytes });
  }
  expect(await app.download(".bel")).toEqual({ name: "w.bel", bytes: Buffer.from(WALKS) });
  expect(await app.download(".bbc")).toEqual({ name: "w.bbc", bytes: native("belc", source, "-o", "-") });
});
