import { execFileSync } from "node:child_process";

/** Some tests run the real command. */
export function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
