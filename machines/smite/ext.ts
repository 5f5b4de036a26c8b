/** EXT: `( arguments function library -- results )`. The embedding program is asked first, then the console. */
import type { Extension, ExtensionCall } from "../../runtime/extension.js";
import { needItems, needRange, needRoom, SmiteError } from "./errors.js";
import type { State } from "./state.js";

export const C_LIBRARY = 1n;
const STDIN = 5n;
const STDERR = 7n;
export const READ = 15n;
export const WRITE = 16n;

/** What a call will do. It is gathered first, so that one which fails has no effect. */
interface Effects {
  /** The depth that is left after its pops. */
  depth: number;
  readonly results: bigint[];
  readonly writes: (readonly [address: number, bytes: Uint8Array])[];
}

function attempt(state: State, extension: Extension): Effects | undefined {
  const { depth } = state.registers;
  const effects: Effects = { depth: depth - 2, results: [], writes: [] };
  const call: ExtensionCall = {
    library: state.item(depth - 1),
    routine: state.item(depth - 2),
    pop() {
      if (effects.results.length === 0) needItems(state, depth - effects.depth + 1, "this EXT");
      return state.signed(effects.results.pop() ?? state.item(--effects.depth));
    },
    push(value) {
      needRoom(state, effects.depth + effects.results.push(value), "this EXT");
    },
    read(address, length) {
      const start = needRange(state, BigInt(address), length, 5, "this EXT reads from");
      return state.memory.slice(start, start + length);
    },
    write(address, bytes) {
      effects.writes.push([needRange(state, BigInt(address), bytes.length, 6, "this EXT writes to"), bytes.slice()]);
    },
  };
  return extension(call) ? effects : undefined;
}

/** `( address length fd -- count )`. A bad range or descriptor gives -1, as in C, and is no error. */
function transfer(state: State, call: ExtensionCall): number {
  const { console } = state.environment;
  const name = call.routine === READ ? "READ" : "WRITE";
  needItems(state, 5, `EXT's ${name}`, "push an address, a length, a file descriptor, the function and the library");
  const descriptor = call.pop();
  const length = Number(BigInt.asUintN(state.bits, call.pop()));
  const address = Number(BigInt.asUintN(state.bits, call.pop()));
  if (address + length > state.memory.length) return -1;
  if (call.routine === READ) {
    if (descriptor !== 0n) return -1;
    const bytes = console.readBytes(length);
    call.write(address, bytes);
    return bytes.length;
  }
  if (descriptor === 1n) for (let at = address; at < address + length; at++) console.writeByte(state.memory[at]!);
  else if (descriptor === 2n) console.writeError(call.read(address, length));
  else return -1;
  return length;
}

function consoleRoutine(state: State, call: ExtensionCall): boolean {
  const { library, routine } = call;
  if (library !== C_LIBRARY) return false;
  if (routine >= STDIN && routine <= STDERR) call.push(routine - STDIN);
  else if (routine === READ || routine === WRITE) call.push(BigInt(transfer(state, call)));
  else return false;
  return true;
}

function unknownRoutine(state: State): SmiteError {
  const { depth } = state.registers;
  const [routine, library] = [state.item(depth - 2), state.item(depth - 1)];
  return library === C_LIBRARY
    ? new SmiteError(
        17,
        `library 1 has no function ${routine}`,
        "it has 5 STDIN, 6 STDOUT, 7 STDERR, 15 READ, 16 WRITE",
      )
    : new SmiteError(16, `EXT names library ${library}, which is not there`, "the console is library 1, pushed last");
}

export function performExt(state: State): void {
  const { environment, registers } = state;
  const { extension } = environment;
  const effects =
    (extension && environment.external(() => attempt(state, extension))) ??
    attempt(state, (call) => consoleRoutine(state, call));
  if (effects === undefined) throw unknownRoutine(state);
  for (const [address, bytes] of effects.writes) state.write(address, bytes);
  registers.depth = effects.depth;
  for (const result of effects.results) state.setItem(registers.depth++, result);
}
