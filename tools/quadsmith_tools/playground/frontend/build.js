// Bundles src/ into ../static/, the folder that the server sends from.

import { build } from "esbuild";
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";

const OUT = "../static";

/** The licence of every package that has code in the bundle. */
function licences(metafile) {
  const folderOf = (path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
  const folders = new Set(Object.keys(metafile.inputs).map(folderOf).filter(Boolean));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`));
    const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8"));
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return notices.join(`\n${"-".repeat(80)}\n`);
}

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.jsx", "src/index.html", "src/icon.svg"],
  outdir: OUT,
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  // Blockly and Chart.js are large, so each is a chunk that loads when it is first needed.
  splitting: true,
  format: "esm",
  target: ["chrome120", "firefox120", "safari17.5"],
  jsx: "automatic",
  jsxImportSource: "preact",
  minify: true,
  metafile: true,
});
cpSync("node_modules/blockly/media", `${OUT}/media`, { recursive: true });
writeFileSync(`${OUT}/licences.txt`, licences(metafile));
