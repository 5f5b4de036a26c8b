#!/usr/bin/env node
// The build copies this to dist/markstack.js.
//
// Node starts CommonJS sooner than ES modules, so the commands that are run by the hundred come from dist/quick. Ink
// cannot be CommonJS, since it awaits as it loads, so the rest come from dist/full.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const QUICK_COMMANDS = ["run", "check", "compile", "asm", "disasm", "mars"];

// Bytecode is good only for the engine that made it. Any other finds none, and compiles the source.
const BYTECODE = join(__dirname, "bytecode", `${process.version}-${process.platform}-${process.arch}`);

const chunks = new Map();

/** `require`, but starting from the bytecode that the build saved. Compiling is half of a short run's own time. */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  if (!chunks.has(name)) {
    const filename = join(__dirname, "quick", name);
    const bytecodePath = join(BYTECODE, `${name}.bin`);
    const source = `(function (exports, require, module, __filename) {${readFileSync(filename, "utf8")}\n})`;
    const cachedData = existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined;
    const chunk = { exports: {}, script: new Script(source, { filename, cachedData }), bytecodePath };
    chunks.set(name, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, chunk, filename);
  }
  return chunks.get(name).exports;
}

function start() {
  if (QUICK_COMMANDS.includes(process.argv[2])) load("./main.js");
  else import("./full/main.js");
}

module.exports = { QUICK_COMMANDS, chunks, start };
if (require.main === module) start();
