// Bundles the command and the library into dist/, split so that each command loads only what it needs.
import { build } from "esbuild";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

/** Ink imports its developer tools even when they are off. */
const withoutDevtools = {
  name: "without-devtools",
  setup(bundler) {
    bundler.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: "empty" }));
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "export default {}" }));
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, kind, resolveDir }) => {
      const there = ["js", "ts", "tsx"].some((end) => existsSync(resolve(resolveDir, path.replace(/js$/, end))));
      return kind === "dynamic-import" && !there ? { path, external: true } : undefined;
    });
  },
};

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { markstack: "cli/main.ts", library: "library/index.ts" },
  metafile: true,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  define: { "process.env.NODE_ENV": '"production"' },
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
  plugins: [withoutDevtools],
  logLevel: "warning",
});

// The bundle holds other people's code, so it carries their licences.
const bundled = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = [...new Set(bundled)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file === undefined ? "" : readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/third-party-licences.txt", notices.join("\n----\n\n"));
