import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A file or folder that is shipped in the package, whether this code runs from its source or from the bundle. */
export function packagePath(...parts: readonly string[]): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, "courses")) && root !== dirname(root)) root = dirname(root);
  return join(root, ...parts);
}
