// Runs one command, and adds the bytecode of every function that it called to what dist/markstack.js starts from.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import launcher from "../dist/markstack.js";

process.on("exit", () => {
  for (const { script, bytecodePath } of launcher.chunks.values()) {
    mkdirSync(dirname(bytecodePath), { recursive: true });
    writeFileSync(bytecodePath, script.createCachedData());
  }
});
launcher.start();
