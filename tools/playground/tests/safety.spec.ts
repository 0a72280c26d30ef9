import { expect } from "@playwright/test";
import { address, test, WALKED, WALKS } from "./playground";

const MARKUP = "<img/src=x/onerror=alert(1)></script><u>x</u>";

// It makes 10,000 checks of each line.
const SLOW = `format slow\n  each line end=EOF\n    a\n${"    check len(a) > 0\n".repeat(10_000)}  chae\ntamrof\n`;

test("a description that runs for long can be stopped, and the page stays alive", async ({ app, page }) => {
  await app.drop({ "slow.bel": SLOW, "lines.txt": "a\n".repeat(100_000) });
  await app.press("Stop");
  await expect(app.verdict).toContainText("Stopped");
  await page.getByRole("radio", { name: "JSON" }).check();
  await expect(page.getByRole("button", { name: "Stop" })).toBeVisible();
  // An edit does not wait for it.
  await app.drop({ "walks.bel": WALKS, "walk.txt": WALKED });
  await expect(app.verdict).toContainText("The data fits");
});

test("a long text is never drawn whole, even in a pane that is out of view", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 300 });
  const most = await page.evaluateHandle(() => {
    const seen = { lines: 0 };
    for (const { shadowRoot } of document.querySelectorAll(".editor")) {
      new MutationObserver((changes) => {
        seen.lines = Math.max(
          seen.lines,
          changes.length,
          shadowRoot?.querySelectorAll(".cm-line").length ?? 0,
        );
      }).observe(shadowRoot ?? document, { childList: true, subtree: true });
    }
    return seen;
  });
  await app.drop({ "walks.bel": WALKS, "walk.txt": WALKED + "Barn 9\n".repeat(5000) });
  await expect(app.verdict).toContainText("5,003 rows");
  await app.view("JSON");
  expect((await most.jsonValue()).lines).toBeLessThan(2000);
});

test("text from files, links and messages stays text", async ({ app, page }) => {
  await app.drop({
    [`${MARKUP}.bel`]: `// ${MARKUP}\n${WALKS}`,
    [MARKUP]: `Walker ${MARKUP}\n${MARKUP} 1\nMill <u>x</u>\n`,
  });
  await expect(app.status).toContainText(MARKUP);
  await app.follow(await app.link());
  await app.expectColumn(2, [MARKUP]);
  await expect(app.problems).toContainText("<u>x</u>");
  await app.data.locator(".cm-lintRange-error").hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("<u>x</u>");
  for (const view of ["JSON", "XML", "Table"]) {
    await app.view(view);
    await expect(page.locator("img[src], u")).toHaveCount(0);
  }
});

test("the policy refuses markup, scripts and requests", async ({ page }) => {
  await page.goto(address);
  const refused = await page.evaluate(async () => {
    const attempts: Record<string, () => unknown> = {
      markup: () => (document.body.innerHTML = "<b>x</b>"),
      script: () => (document.createElement("script").text = "1"),
      request: () => fetch("data:,x"),
    };
    const outcomes = await Promise.allSettled(
      Object.values(attempts).map(async (attempt) => await attempt()),
    );
    return Object.keys(attempts).filter((_, index) => outcomes[index]?.status === "rejected");
  });
  expect(refused).toEqual(["markup", "script", "request"]);
});
