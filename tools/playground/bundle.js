// Joins the page, its worker, the WebAssembly and the gallery into one file.
//
//   node bundle.js FOLDER     FOLDER has bellows.js and bellows.wasm, and gets playground.html
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { argv } from "node:process";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const folder = resolve(argv[2] ?? ".");

/** @param {string[]} path */
const readText = (...path) => readFileSync(join(...path), "utf8");

/**
 * @param {string} place a folder with NAME.bel and data.txt
 * @param {string} name
 */
function example(place, name) {
  const text = readText(place, `${name}.bel`);
  const sample = readFileSync(join(place, "data.txt"), "base64");
  return { name, summary: /^\s*\/\/\s*(.*)/m.exec(text)?.[1] ?? "", text, sample };
}

/** The newest edition of each format: NAME@2 follows NAME. */
function gallery() {
  const samples = join(here, "../../samples");
  const editions = readdirSync(samples)
    .filter((name) => existsSync(join(samples, name, `${name}.bel`)))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const newest = new Map(editions.map((edition) => [edition.replace(/@.*/, ""), edition]));
  return [...newest.values()].map((name) => example(join(samples, name), name));
}

/**
 * @param {string} entry
 * @param {Record<string, import("esbuild").OnLoadResult>} built the modules that are imported as "built:NAME"
 */
async function bundle(entry, built) {
  const { outputFiles } = await build({
    entryPoints: [join(here, entry)],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    loader: { ".css": "text" },
    plugins: [
      {
        name: "built",
        setup(plugin) {
          plugin.onResolve({ filter: /^built:/ }, ({ path }) => ({ path, namespace: "built" }));
          plugin.onLoad({ filter: /./, namespace: "built" }, ({ path }) => built[path.replace("built:", "")]);
        },
      },
    ],
  });
  return outputFiles.map((file) => file.text).join("");
}

/** The licences of what the page holds ask to go with it. */
function licences() {
  /** @type {unknown} */
  const lock = JSON.parse(readText(here, "package-lock.json"));
  const { packages } = /** @type {{packages: Record<string, {dev?: boolean}>}} */ (lock);
  const shipped = Object.keys(packages).filter((path) => path && !packages[path]?.dev);
  const texts = shipped.map(
    (path) => `${path.replace("node_modules/", "")}\n\n${readText(here, path, "LICENSE")}`,
  );
  return [`Bellows\n\n${readText(here, "../../LICENSE")}`, ...texts].join("\n\n").replaceAll("--", "- -");
}

/** @param {string} text */
const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const worker = await bundle("src/worker/main.ts", {
  wasm: { contents: readFileSync(join(folder, "bellows.wasm")), loader: "binary" },
  loader: { contents: readText(folder, "bellows.js") },
});
const page = await bundle("src/page/main.ts", {
  worker: { contents: worker, loader: "text" },
  examples: {
    contents: JSON.stringify({ firstView: example(join(here, "example"), "soundings"), gallery: gallery() }),
    loader: "json",
  },
});
// esbuild escapes "</script". After "<!--", HTML would look for the script's end in another way.
const script = page.replaceAll("<!--", "\\x3C!--");
const { code: style } = await transform(readText(here, "src/page/page.css"), { loader: "css", minify: true });

const policy = [
  "default-src 'none'",
  `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
  `style-src ${hashOf(style)}`,
  "worker-src blob:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types worker",
].join("; ");

/** @type {Record<string, string>} */
const parts = { policy, style, script, licences: licences() };
const html = readText(here, "src/page/page.html").replace(
  /\{\{(\w+)\}\}/g,
  (_, name) => parts[String(name)] ?? "",
);
writeFileSync(join(folder, "playground.html"), html);
console.log(`Made ${join(argv[2] ?? ".", "playground.html")}, ${(html.length / 1e6).toFixed(1)} MB`);
