/** Errors in the shape that scripts written for MARS look for. */
import type { Diagnostic } from "../../compiler/text/diagnostic.js";
import { lineOf, positionAt } from "../../compiler/text/source.js";
import { printable } from "../../compiler/text/wording.js";
import { hexWord, isText } from "../../machines/mips/layouts.js";
import { CODES, Exception } from "../../machines/mips/processor/exceptions.js";
import { SERVICES } from "../../machines/mips/processor/syscalls.js";
import type { MipsProgram } from "../../machines/mips/program.js";
import { placementAt } from "../../runtime/debug-info.js";
import type { Fault } from "../../runtime/fault.js";
import type { Processor } from "../../runtime/processor.js";
import { registerValue } from "./state.js";

export const TERMINATED = "\nProcessing terminated due to errors.\n";

/** Our other warnings would spoil output that is compared with MARS's. */
const MARS_WARNINGS = ["truncated", "ignored-directive"];
const VALUE_KINDS: Readonly<Record<number, string>> = { 5: "integer", 6: "float", 7: "double", 12: "char" };

/** Those that MARS would give too, with the warnings first. */
export function sharedDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [
    ...diagnostics.filter(({ severity, code }) => severity === "warning" && MARS_WARNINGS.includes(code)),
    ...diagnostics.filter(({ severity }) => severity === "error"),
  ];
}

export function showDiagnostic({ severity, span, message, help }: Diagnostic): string {
  const position = span && positionAt(span.source, span.start);
  const place = position && `${span.source.name} line ${position.line} column ${position.column}`;
  const text = `${severity === "error" ? "Error" : "Warning"} in ${place ?? ""}: ${message}${help ? `; ${help}` : ""}`;
  return `${printable(text)}\n`;
}

function addressPhrase(program: MipsProgram, processor: Processor, { kind, code }: Exception): string {
  const address = registerValue(processor, "vaddr");
  const storing = code === CODES.store;
  const mnemonic = processor.instructionAt(processor.position)?.text ?? "";
  if (kind === "alignment") {
    if (/^.dc1/.test(mnemonic)) return `address not aligned on doubleword boundary ${hexWord(address)}`;
    const size = /^.h/.test(mnemonic) ? "halfword" : "word";
    return `${storing ? "store" : "fetch"} address not aligned on ${size} boundary ${hexWord(address)}`;
  }
  if (!isText(program.settings.layout, address)) return `address out of range ${hexWord(address)}`;
  return `Cannot ${storing ? "write directly to" : "read directly from"} text segment!${hexWord(address)}`;
}

/** MARS's name for the commonest exceptions, which marking scripts search for; otherwise our own account. */
function phraseFor(program: MipsProgram, processor: Processor, fault: Exception): string {
  const service = registerValue(processor, "$v0") | 0;
  const value = VALUE_KINDS[service];
  const word = parseInt(processor.instructionAt(processor.position)?.hex ?? "", 16);
  const code = word >>> 6;
  switch (fault.code) {
    case CODES.load:
    case CODES.store:
      return addressPhrase(program, processor, fault);
    case CODES.overflow:
      return "arithmetic overflow";
    case CODES.trap:
      return "trap";
    case CODES.break:
      return `break instruction executed; ${code === 0 ? "no code given" : `code = ${code}`}.`;
    case CODES.reserved:
      return `undefined instruction (${hexWord(word)})`;
    case CODES.syscall:
      if (value !== undefined) return `invalid ${value} input (syscall ${service})`;
      return service in SERVICES ? fault.message : `invalid or unimplemented syscall service: ${service} `;
    default:
      return fault.message;
  }
}

export function showFault(program: MipsProgram, processor: Processor, fault: Fault): string {
  if (!(fault instanceof Exception)) {
    return `Error in : invalid program counter value: ${hexWord(registerValue(processor, "epc"))}\n`;
  }
  const span = placementAt(program, processor.position)?.span;
  // MARS knows the line in a macro's body only for the first instruction that the line became.
  const definition = program.statements.find(({ address }) => address === processor.position)?.definition;
  const inMacro = definition === undefined ? "" : `->${lineOf(definition)}`;
  const place = span === undefined ? "" : `${span.source.name} line ${lineOf(span)}${inMacro}`;
  const phrase = phraseFor(program, processor, fault);
  return `${printable(`Error in ${place}: Runtime exception at ${hexWord(processor.position)}: ${phrase}`)}\n`;
}
