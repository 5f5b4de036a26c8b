// Writes the library's types: its entry point, and the files of plain types that it passes on.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import typescript from "typescript";

for (const name of ["library/index", "machines/result-types", "runtime/extension"]) {
  const { outputText } = typescript.transpileDeclaration(readFileSync(`${name}.ts`, "utf8"), {});
  mkdirSync(dirname(`dist/library/types/${name}`), { recursive: true });
  writeFileSync(`dist/library/types/${name}.d.ts`, outputText);
}
