/** Results as plain data: what `--json` prints and the library returns. Scripts rely on every key. */
import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { lineOf, positionAt } from "../compiler/text/source.js";
import type { DiagnosticData, FaultData, MemoryData, RegisterData } from "./result-types.js";
import { spanAt, type FaultReport } from "../runtime/whereabouts.js";
import { addressOfPosition, type Machine, type RunWarning, showPosition } from "../runtime/machine.js";
import type { Processor } from "../runtime/processor.js";
import type { Program } from "../runtime/program.js";
import { hexOfUnits } from "./kit/bits.js";

export function diagnosticData({ severity, phase, code, message, span, help }: Diagnostic): DiagnosticData {
  const place = span && { file: span.source.name, ...positionAt(span.source, span.start) };
  return { severity, phase, code, message, ...place, ...(help !== undefined && { help }) };
}

export function faultData(machine: Machine, { kind, message, position, span, help }: FaultReport): FaultData {
  const address = addressOfPosition(machine, position);
  return { kind, message, address, ...(span && { line: lineOf(span) }), ...(help !== undefined && { help }) };
}

export function warningDiagnostic(machine: Machine, program: Program, warning: RunWarning): Diagnostic {
  const { code, help, position } = warning;
  const span = spanAt(program, position);
  const message = span === undefined ? `at ${showPosition(machine, position)}: ${warning.message}` : warning.message;
  return { severity: "warning", phase: "run", code, message, span, help };
}

export function registerData(processor: Processor): RegisterData {
  const exact = (value: number | bigint): number | string => (value > 2 ** 53 ? String(BigInt(value)) : Number(value));
  return Object.fromEntries(processor.registers().map(({ name, value }) => [name, exact(value)]));
}

export function imageData(machine: Machine, program: Program): MemoryData[] {
  return program.image.map(({ address, units }) => ({ address, hex: hexOfUnits(units, machine.unitDigits) }));
}

/** Stops short at the first address that has no memory. */
export function peekUnits(processor: Processor, address: number, count: number): number[] {
  const units: number[] = [];
  while (units.length < count) {
    const unit = processor.peek(address + units.length);
    if (unit === undefined) break;
    units.push(unit);
  }
  return units;
}
