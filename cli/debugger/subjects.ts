/** What the user can name in a command: a variable, a register or a word of memory. */
import { didYouMean } from "../../compiler/text/suggest.js";
import { quote } from "../../compiler/text/wording.js";
import { type Activation, type Watchpoint, watchRegister, watchVariable } from "../../runtime/control/watchpoints.js";
import { originAt, type RoutineInfo, type Variable } from "../../runtime/debug-info.js";
import { UsageError } from "../../runtime/fault.js";
import { showAddress } from "../../runtime/machine.js";
import { showRegister } from "../../runtime/narration.js";
import { parseInteger } from "../../runtime/plain-words.js";
import type { Register, Word } from "../../runtime/processor.js";
import type { Session } from "./session.js";
import { viewStack } from "./stack-view.js";

interface Scoped {
  readonly variable: Variable;
  /** Absent for a global. */
  readonly owner?: Activation | undefined;
}

/** For part of an array, `variable` is the part and `whole` the array. */
export type Subject = { readonly name: string } & (
  (Scoped & { readonly whole: Variable }) | { readonly register: Register } | { readonly word: Word }
);

/** The running function's variables, those of the functions around it, the globals, and last its other callers'. */
export function visibleVariables({ program, processor }: Session): { inScope: Scoped[]; others: Scoped[] } {
  const frames = processor.frames();
  const latest = new Map<RoutineInfo, number>();
  frames.forEach(({ position }, index) => {
    const routine = originAt(program, position)?.routine;
    if (routine !== undefined && !latest.has(routine)) latest.set(routine, index);
  });
  const variablesOf = (routine: RoutineInfo): Scoped[] => {
    const index = latest.get(routine);
    if (index === undefined) return [];
    const owner = { routine, depth: processor.depth - index };
    return routine.variables(processor, frames, index).map((variable) => ({ variable, owner }));
  };
  const around: RoutineInfo[] = [];
  for (let [routine] = latest.keys(); routine !== undefined; routine = routine.parent) around.push(routine);
  const globals = (program.sourceMap?.globals(processor) ?? []).map((variable) => ({ variable }));
  return {
    inScope: [...around.flatMap(variablesOf), ...globals],
    others: [...latest.keys()].filter((routine) => !around.includes(routine)).flatMap(variablesOf),
  };
}

/** `rest` is `[INDEX]` or `[INDEX].FIELD`, where the index may be a variable. */
function findMember(array: Variable, rest: string, variables: readonly Scoped[]): Variable {
  const path = rest.replace(/(?<=^\[)\w+/, (index) => {
    return variables.find(({ variable }) => variable.name === index)?.variable.value ?? index;
  });
  const name = array.name + path;
  const all = array.members?.();
  if (all === undefined) throw new UsageError(`${quote(array.name)} is not an array`);
  const members = all.filter((member) => member.name === name || member.name.startsWith(`${name}.`));
  const [first] = members;
  if (first === undefined) {
    throw new UsageError(`there is no ${name}; the array runs from ${all[0]?.name ?? ""} to ${all.at(-1)?.name ?? ""}`);
  }
  if (members.length === 1) return first;
  return { name, type: "element", value: `(${members.map(({ value }) => value).join(" ")})`, members: () => members };
}

function findRegister({ processor }: Session, name: string): Register | undefined {
  const bare = (text: string): string => text.toLowerCase().replace(/^[$%]/, "");
  const registers = processor.registers();
  return registers.find((each) => each.name === name) ?? registers.find((each) => bare(each.name) === bare(name));
}

/** A number, a symbol or a register, with an optional offset: `0x100`, `table+8`, `*sp`, `sp-4`. */
function findAddress(session: Session, text: string): number | undefined {
  const [, base = "", offset = "0"] = /^\*?([^+-]+)([+-].+)?$/.exec(text) ?? [];
  const start = parseInteger(base) ?? session.program.symbols.get(base) ?? findRegister(session, base)?.value;
  const address = Number(start) + Number(parseInteger(offset));
  return Number.isSafeInteger(address) ? address : undefined;
}

export function findSubject(session: Session, typed: string): Subject {
  const { machine, program, processor } = session;
  const text = typed.replace(/\s/g, "");
  const { inScope, others } = visibleVariables(session);
  const variables = [...inScope, ...others];
  const [, head, rest = ""] = /^([^[]+)(\[.*)?$/.exec(text) ?? [];
  const scoped = variables.find(({ variable }) => variable.name === head);
  if (scoped !== undefined) {
    const variable = rest === "" ? scoped.variable : findMember(scoped.variable, rest, variables);
    return { name: variable.name, variable, whole: scoped.variable, owner: scoped.owner };
  }
  // A leading * or $ tells apart a register and a symbol of the same name.
  const register = program.symbols.has(text) ? undefined : findRegister(session, text);
  if (register !== undefined) return { name: register.name, register };

  const address = findAddress(session, text);
  if (address === undefined) {
    const names = variables.map(({ variable }) => variable.name);
    const cure = didYouMean(text, [
      ...names,
      ...processor.registers().map(({ name }) => name),
      ...program.symbols.keys(),
    ]);
    throw new UsageError(
      `${quote(text)} is not a variable in reach, a register or an address${cure ? `; ${cure}` : ""}`,
    );
  }
  const word = address < 0 ? undefined : processor.word(address);
  if (word === undefined) throw new UsageError(`there is no word of data memory at ${text.replace("*", "")}`);
  return { name: program.symbols.has(text) ? text : showAddress(machine, word.address), word };
}

export function addressOf(subject: Subject): number | undefined {
  if ("register" in subject) return Number(subject.register.value);
  if ("word" in subject) return subject.word.address;
  return (subject.variable.members?.()[0] ?? subject.variable).address;
}

export function showWord({ tag, text }: Pick<Word, "tag" | "text">): string {
  return tag === undefined || text.startsWith(tag) ? text : `${tag} ${text}`.trimEnd();
}

export function valueOf(subject: Subject): string {
  if ("variable" in subject) return subject.variable.value;
  return "word" in subject ? showWord(subject.word) : showRegister(subject.register);
}

/** A variable that lives in a register, even if a callee has just now saved that on the stack. */
function atHome(session: Session, variable: Variable): Variable {
  const isSaved = viewStack(session).frames.some(({ slots }) =>
    slots.some(({ word, savedFor }) => savedFor !== undefined && word?.address === variable.address),
  );
  return isSaved ? { ...variable, address: undefined } : variable;
}

export function watchpointOn(session: Session, subject: Subject): Watchpoint {
  if ("variable" in subject) {
    return watchVariable(session.program, atHome(session, subject.whole), subject.name, subject.owner);
  }
  if ("register" in subject) return watchRegister(subject.register.name);
  return { address: subject.word.address, size: subject.word.size };
}
