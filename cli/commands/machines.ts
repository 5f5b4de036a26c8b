import type { Command } from "commander";
import { alignColumns } from "../../compiler/text/wording.js";
import { MACHINES } from "../../machines/registry.js";
import { writeJson, writeOutput } from "../host/streams.js";
import { addExamples } from "../options.js";

function listMachines({ json }: { readonly json?: boolean }): void {
  const machines = MACHINES.map((about) => ({
    id: about.id,
    title: about.title,
    ...(about.loadBackEnd && { integers: about.integers, reals: about.reals }),
  }));
  if (json === true) return writeJson({ machines });
  const rows = machines.map(({ id, title, integers = "-", reals = "-" }) => [id, title, integers, reals]);
  writeOutput(`${alignColumns([["id", "machine", "CD25 integer", "CD25 real"], ...rows]).join("\n")}\n`);
}

export function define(command: Command): void {
  addExamples(command.option("--json", "print the list as one JSON object").action(listMachines), "machines");
}
