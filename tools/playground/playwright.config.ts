import { defineConfig } from "@playwright/test";

// tools/test-playground sets CHROMIUM.
export default defineConfig({
  testDir: process.env.SPEED ? "speed" : "tests",
  outputDir: "../../build/playground/test-results",
  workers: 2,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    viewport: { width: 1280, height: 800 },
    launchOptions: {
      executablePath: process.env.CHROMIUM,
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
      ],
    },
  },
});
