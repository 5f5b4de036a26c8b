// Installs the dependencies if any is missing or out of date, so that `npm start` and `npm test` need no set-up.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const manifestOf = (folder) =>
  existsSync(`${folder}/package.json`) ? JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) : {};
const wanted = Object.entries(manifestOf(".").devDependencies);

if (wanted.some(([name, version]) => manifestOf(`node_modules/${name}`).version !== version)) {
  console.error("Installing the dependencies...");
  const options = { stdio: ["ignore", 2, 2], shell: true };
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", options);
  if (status !== 0) process.exit(status ?? 1);
}
