import { createHash } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { native, sample, test, WALKED, WALKS } from "./playground";

function compiled(...options: string[]): Buffer {
  const [source, program] = [test.info().outputPath("walks.bel"), test.info().outputPath("walks.bbc")];
  writeFileSync(source, WALKS);
  native("belc", ...options, source, "-o", program);
  return readFileSync(program);
}

test("a dropped file's format is detected, through gzip too", async ({ app, page }) => {
  await app.drop({ unnamed: sample("vcf") });
  await expect(app.status).toContainText("format vcf");
  await app.drop({ "other.gz": gzipSync(sample("pdb")) });
  await expect(page.getByLabel("Gallery")).toHaveValue("pdb");
  await expect(app.verdict).toContainText("The data fits");
  await expect(app.data).toContainText("ATOM");
});

test("a description is inferred for a file of no known format", async ({ app }) => {
  const lines = Array.from({ length: 20 }, (_, n) => `probe p${String(n)} depth ${String(n)}.5 ok\n`);
  await app.drop({ "probes.txt": lines.join("") });
  await expect(app.status).toContainText("inferred");
  await expect(app.verdict).toContainText("The data fits. 20 rows");
  await expect(app.rows.last()).toContainText("19.5");
});

test("a file that is not text is shown, read-only, with the reason", async ({ app, page }) => {
  await app.drop({ "noise.bin": Buffer.from([0, 255, 254, 0, 1, 2, 200, 0, 0, 3]) });
  await expect(app.status).toContainText("No description was found");
  await expect(page.locator("#data .name")).toContainText("read-only");
});

test("dropped data keeps the user's description, until a guess is asked for", async ({ app }) => {
  await app.write(WALKS, WALKED);
  await app.drop({ "atoms.txt": sample("pdb") });
  await expect(app.status).toContainText("with your description");
  await expect(app.verdict).toContainText("Reading stopped at line 1");
  await app.press("Guess from data");
  await expect(app.verdict).toContainText("The data fits");
});

test("a .bbc is used, and its source shown, after a reload too", async ({ app, page }) => {
  await app.drop({ "walk.txt": WALKED, "walks.bbc": compiled() });
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  await page.reload();
  await app.expectColumn(2, ["Ford", "Mill", "Weir"]);
  await expect(app.description).toContainText("place km::Float");
  await expect(page.locator("#description .name")).toContainText("walks.bbc: verified");
});

test("a stripped .bbc is used, and names its fields", async ({ app, page }) => {
  await app.drop({ "walk.txt": WALKED, "walks.bbc": compiled("--strip") });
  await app.data.getByText("Mill").hover();
  await expect(page.locator("#data .foot")).toHaveText("Read by place");
  await expect(page.locator("#description .name")).toContainText("holds no source");
});

test("a damaged .bbc is refused", async ({ app }) => {
  const damaged = compiled();
  damaged.writeUInt8(damaged.readUInt8(40) ^ 1, 40);
  await app.drop({ "walk.txt": WALKED, "walks.bbc": damaged });
  await expect(app.status).toContainText(/walks.bbc is refused: .*damaged/);
});

test("gzip is read to its last member, and damage is an error", async ({ app }) => {
  const packed = Buffer.concat([gzipSync(WALKED), gzipSync("Barn 9\n")]);
  await app.drop({ "walks.bel": WALKS, "walk.gz": packed });
  await app.expectColumn(2, ["Ford", "Mill", "Weir", "Barn"]);
  await app.drop({ "cut.gz": packed.subarray(0, -3) });
  await expect(app.problems).toContainText("cut short");
  packed.writeUInt8(packed.readUInt8(packed.length - 6) ^ 1, packed.length - 6);
  await app.drop({ "changed.gz": packed });
  await expect(app.problems).toContainText("damaged");
});

test("a file is read in the description's encoding, and stays right when it is edited", async ({
  app,
  page,
}) => {
  const description = WALKS.replace("comment='#'", "encoding='latin1'");
  await app.drop({ "walks.bel": description, "walk.txt": Buffer.from("Walker Zoë\nMühle 2\n", "latin1") });
  await expect(app.data.locator(".field")).toHaveText(["Zoë", "Mühle", "2"]);
  await app.data.press("ControlOrMeta+End");
  await page.keyboard.insertText("Brücke 3");
  await app.expectColumn(2, ["Mühle", "Brücke"]);
});

test("a large file whose columns come from the data shows its first rows", async ({ app, page }) => {
  const description = "format t\n  #column...\n  each row end=EOF\n    $::Auto{by=#column}\n  chae\ntamrof\n";
  await app.drop({ "t.bel": description, "t.txt": `day rain\n${"1 0.5\n".repeat(200_000)}` });
  await expect(page.getByRole("columnheader", { name: "rain" })).toBeVisible();
  await expect(app.verdict).toContainText("The data fits. Showing the first");
  await expect(app.rows.first()).toContainText("0.5");
});

test("an error beyond the start of a large file is found", async ({ app }) => {
  const data = gzipSync(`Walker Ada\n${"Ford 1.5\n".repeat(100_000)}Mill far\n`);
  await app.drop({ "walks.bel": WALKS, "walk.gz": data });
  await expect(app.verdict).toContainText("Reading stopped at line 100,002");
  await expect(app.problems.locator("mark")).toHaveText("far");
  await expect(app.description.locator(".cm-lintRange-error")).toHaveText(["km::Float"]);
});

test("a file of 100 MB shows its first rows, and converts with progress", async ({ app, page }, info) => {
  const [program, data] = [info.outputPath("w.bbc"), info.outputPath("long.txt")];
  writeFileSync(program, compiled());
  const block = Array.from({ length: 1000 }, (_, n) => `Place_${String(n)} ${String(n * 1001)}.25\n`).join(
    "",
  );
  writeFileSync(data, "Walker Ada\n" + block.repeat(Math.ceil(1e8 / block.length)));
  const progress = await page.locator("progress").evaluateHandle((bar: HTMLProgressElement) => {
    const seen: number[] = [];
    new MutationObserver(() => seen.push(bar.position)).observe(bar, { attributes: true });
    return seen;
  });

  await app.choose(program, data);
  await expect(app.rows.first()).toContainText("Place_0");
  await expect(app.verdict).toContainText("Showing the first");
  await expect(app.problems).toBeEmpty();
  const digest = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
  expect(digest((await app.download("CSV")).bytes)).toBe(
    digest(native("belvm", "--to", "csv", program, data)),
  );
  expect((await progress.jsonValue()).some((position) => position > 0 && position < 1)).toBe(true);
  await expect(app.verdict).toContainText("The data fits");
  rmSync(data);
});
