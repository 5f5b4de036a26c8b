/** The explorer as text or JSON. */
import type { Exploration } from "../../compiler/explore/explore.js";
import {
  conversionTable,
  evaluationTable,
  showTable,
  showTypes,
  treeLines,
  typesOf,
} from "../../compiler/explore/show.js";
import type { Values } from "../../compiler/explore/values.js";
import { showItems } from "../../compiler/polish/show.js";
import { type Diagnostic, hasErrors } from "../../compiler/text/diagnostic.js";
import { codeFrame } from "../../compiler/text/frame.js";
import type { Source } from "../../compiler/text/source.js";
import type { About } from "../../machines/kit/target.js";
import { diagnosticData } from "../../machines/results.js";
import type { MachineOptions } from "../../runtime/machine.js";
import { printDiagnostics } from "../diagnostics.js";
import { EXIT } from "../exit.js";
import { paintError, writeError, writeOutput } from "../host/streams.js";
import { codeFor, type CodeLine, codeTable, exploreFor } from "./study.js";

export interface Request {
  readonly machine: About;
  readonly options: MachineOptions;
  readonly values: Values;
  readonly steps: boolean;
}

export interface Answer {
  readonly exploration: Exploration | undefined;
  /** Absent if the machine refuses the expression. */
  readonly code: readonly CodeLine[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly status: "converted" | "fault" | "rejected";
}

export const EXIT_STATUSES = { converted: EXIT.success, fault: EXIT.fault, rejected: EXIT.rejected };

export async function answer(source: Source, { machine, options, values }: Request): Promise<Answer> {
  const { value: exploration, diagnostics: found } = exploreFor(machine, source, values);
  const code = exploration && (await codeFor(exploration, machine, options));
  const diagnostics = [...found, ...(code?.diagnostics ?? [])];
  const status = hasErrors(diagnostics) ? "rejected" : exploration?.evaluation.fault ? "fault" : "converted";
  return { exploration, code: code?.value, diagnostics, status };
}

function section(title: string, lines: readonly string[]): string {
  return [title, ...lines.map((line) => `  ${line}`), ""].join("\n");
}

function showAnswer(exploration: Exploration, code: Answer["code"], { machine, steps }: Request): string {
  const { items, formula, program, conversion, evaluation } = exploration;
  const sections = [`${showItems(items)}\n`, section("Tree", treeLines(formula))];
  if (code !== undefined) {
    const title = `Code for ${machine.id}, with ${showTypes(program)}`;
    sections.push(section(title, showTable(codeTable(exploration, code))));
  }
  if (steps) {
    sections.push(section("Conversion", showTable(conversionTable(conversion))));
    sections.push(section("Evaluation", showTable(evaluationTable(evaluation.steps))));
  }
  if (evaluation.value !== undefined) sections.push(`Value: ${evaluation.value}\n`);
  return sections.join("\n");
}

export function printAnswer({ exploration, code, diagnostics }: Answer, request: Request): void {
  if (exploration !== undefined) writeOutput(showAnswer(exploration, code, request));
  printDiagnostics(diagnostics);
  const fault = exploration?.evaluation.fault;
  if (fault === undefined) return;
  const heading = `${paintError("error", `fault[${fault.kind}]`)}: ${paintError("strong", fault.message)}`;
  writeError(["", heading, ...codeFrame(fault.span, "error", "", paintError), ""].join("\n"));
}

/** Scripts rely on every key. */
export function answerData({ exploration, code, diagnostics, status }: Answer, { machine, steps }: Request): object {
  const always = { status, diagnostics: diagnostics.map(diagnosticData) };
  if (exploration === undefined) return always;
  const { items, formula, program, conversion, evaluation } = exploration;
  const { value, fault } = evaluation;
  return {
    polish: showItems(items),
    tree: treeLines(formula),
    target: machine.id,
    types: Object.fromEntries(typesOf(program)),
    code: code?.map(({ text }) => text),
    ...(steps && {
      conversion: conversion.map(({ symbol, action, list, written }) => ({ symbol, action, list, written })),
      evaluation: evaluation.steps.map(({ symbol, action, stack }) => ({ symbol, action, stack })),
    }),
    value,
    fault: fault && { kind: fault.kind, message: fault.message },
    ...always,
  };
}
