import type { Command } from "commander";
import { count, grouped } from "../../compiler/text/wording.js";
import { showFault, showWhereabouts } from "../../machines/fault-text.js";
import { hexOfUnits } from "../../machines/kit/bits.js";
import type { Opened } from "../../machines/open.js";
import { diagnosticData, faultData, peekUnits, registerData } from "../../machines/results.js";
import { reportFault, whereabouts } from "../../runtime/whereabouts.js";
import { conclude, printDiagnostics } from "../diagnostics.js";
import { EXIT } from "../exit.js";
import { paintError, writeError, writeJson } from "../host/streams.js";
import { openPaths } from "../open.js";
import {
  addAllowFilesOption,
  addExamples,
  addInterruptOption,
  addOptimiseOption,
  addTargetOptions,
  machineOptions,
  repeated,
  type TargetOptions,
  wholeNumber,
} from "../options.js";
import { parsePeek, showPeek } from "../run/peek.js";
import { runSession, type Session, type SessionOptions } from "../run/session.js";

interface RunOptions extends TargetOptions, SessionOptions {
  readonly stats?: boolean;
  readonly peek?: readonly string[];
}

function showEnding({ target, program }: Opened, { processor, ending }: Session): string {
  if (ending.reason === "fault") {
    return showFault(target, reportFault(target, program, processor, ending.fault), paintError);
  }
  if (ending.reason === "halted") return "";
  const heading = ending.reason === "limit" ? "stopped at the step limit" : "interrupted";
  const place = showWhereabouts(target, whereabouts(target, program, processor), "warning", paintError);
  return `${paintError("warning", heading)}, after ${count(processor.steps, "instruction")}\n${place}`;
}

function showStats({ processor, seconds }: Session): string {
  const rate = grouped(Math.round(processor.steps / seconds));
  return `${count(processor.steps, "instruction")} in ${seconds.toFixed(3)} s (${rate} a second)\n`;
}

async function run(paths: readonly string[], given: RunOptions): Promise<void> {
  const { value: opened, diagnostics } = await openPaths(paths, given);
  if (opened === undefined) return conclude(diagnostics, given.json, { status: "rejected", output: "", steps: 0 });
  const { target, program } = opened;
  const peeks = (given.peek ?? []).map((text) => parsePeek(text, program));
  if (given.json !== true) printDiagnostics(diagnostics);

  const session = await runSession(opened, machineOptions(given), given);
  const { processor, ending } = session;
  const memory = peeks.map((peek) => ({ ...peek, units: peekUnits(processor, peek.address, peek.count) }));
  let report = given.json !== true || ending.reason === "interrupted" ? showEnding(opened, session) : "";
  if (given.json === true) {
    writeJson({
      status: ending.reason === "interrupted" ? "limit" : ending.reason,
      output: session.output,
      steps: processor.steps,
      registers: registerData(processor),
      memory: memory.map(({ address, units }) => ({ address, hex: hexOfUnits(units, target.unitDigits) })),
      ...(ending.reason === "fault" && {
        fault: faultData(target, reportFault(target, program, processor, ending.fault)),
      }),
      diagnostics: [...diagnostics, ...session.warnings].map(diagnosticData),
    });
  } else {
    report += memory.map((peek) => showPeek(target, peek, peek.units)).join("");
  }
  if (given.stats === true) report += showStats(session);
  if (report !== "") session.freshLine();
  writeError(report);
  process.exitCode = ending.reason === "halted" ? (processor.exitCode ?? EXIT.success) & 0xff : EXIT[ending.reason];
}

export function define(command: Command): void {
  command
    .argument("<file...>", "a CD25 program, or assembly or object files to link")
    .option("--input <file>", "read the program's input from a file, not from standard input")
    .option("--max-steps <n>", "stop after this many instructions", wholeNumber)
    .option("--trace", "show each instruction and what it did")
    .option("--stats", "show the instruction count and the time")
    .option("--peek <address:count>", "show memory at the end; the address may be a symbol", repeated(String))
    .option("--json", "print the result as one JSON object")
    .action(run);
  addTargetOptions(addOptimiseOption(addAllowFilesOption(addInterruptOption(command))));
  addExamples(command, "run sieve.cd", "run sieve.cd -t b6900 --trace", "run mine.mod --input numbers.txt");
}
