/** What all the routines of one program share: labels, data, and the subroutine that makes local arrays. */
import type { ArrayVariable, Routine } from "../../../compiler/polish/items.js";
import type { Origin, Trap } from "../../../runtime/debug-info.js";
import { STACK_TRAP } from "../../kit/back-end/traps.js";
import { AssemblyWriter } from "../../kit/back-end/writer.js";
import { Labels } from "../../kit/registers/labels.js";
import type { Support } from "../../kit/support/index.js";
import { arrayBytes, type FrameLayout, WORD_SIZE } from "./frame.js";

/** No CD25 name starts with `_`. */
export const BYTE_BUFFER = "_byte";
export const NEW_ARRAY = "_new_array";
export const ARRAYS_START = "_arrays_start";
const END_OF_DATA = "_end_of_data";

export const WRITE = "LIT 1 LIT 16 LIT 1 EXT POP";
export const READ = "LIT 0 LIT 15 LIT 1 EXT";

export class Unit {
  readonly writer = new AssemblyWriter(";");
  readonly labels = new Labels({});
  private readonly texts = new Map<string, string>();

  constructor(
    readonly support: Support,
    readonly frames: ReadonlyMap<Routine, FrameLayout>,
  ) {
    for (const routine of frames.keys()) this.labels.of(routine);
  }

  /** Any push may find the stack full. `onDivide` says what a division by zero in this line stands for. */
  emit(code: string, remark?: string, onDivide?: Origin["explain"]): void {
    this.writer.instruction(code, remark, (kind, processor) =>
      kind === "stack" ? STACK_TRAP : onDivide?.(kind, processor),
    );
  }

  /** There is no trap instruction, but there is never memory at -1. */
  trap(trap: Trap): void {
    this.writer.trap("LIT -1 LOAD", trap);
  }

  textLabel(text: string): string {
    const label = this.texts.get(text) ?? `_text${this.texts.size + 1}`;
    this.texts.set(text, label);
    return label;
  }

  finish(globals: readonly ArrayVariable[], memorySize: number): void {
    const { writer } = this;
    const localArrays = [...this.frames.values()].some((frame) => frame.arrayBytes > 0);
    writer.at({});
    if (localArrays) this.writeNewArray();
    writer.line();
    if (localArrays)
      writer.line(`${ARRAYS_START}: .word ${memorySize}`, "local arrays grow down from the top of memory");
    for (const global of globals) writer.line(`${this.labels.of(global)}: .space ${arrayBytes(global.type)}`);
    writer.line(`${BYTE_BUFFER}: .byte 0`);
    for (const [text, label] of this.texts) {
      const plain = /^[ -~\n]*$/.test(text);
      writer.line(
        `${label}: ${plain ? `.ascii ${JSON.stringify(text)}` : `.byte ${new TextEncoder().encode(text).join(", ")}`}`,
      );
    }
    if (localArrays) writer.line(`${END_OF_DATA}:`);
  }

  private writeNewArray(): void {
    const { writer } = this;
    writer.line();
    writer.comment("( size return -- address ) Takes memory for a local array, and zeroes it.");
    writer.line(`${NEW_ARRAY}:`);
    this.emit(`LIT 1 SWAP NEGATE LIT ${ARRAYS_START} LOAD ADD`, "return address");
    this.emit(`LIT 0 DUP LIT ${END_OF_DATA} LT LIT _has_room BRANCHZ`);
    this.trap(STACK_TRAP);
    writer.line("_has_room:");
    this.emit(`LIT ${ARRAYS_START} LOAD`, "return address end");
    writer.line("_zero_word:");
    this.emit(`LIT -${WORD_SIZE} ADD LIT 0 LIT 1 DUP STORE`);
    this.emit("LIT 1 DUP LIT 1 DUP EQ LIT _zero_word BRANCHZ");
    this.emit(`LIT ${ARRAYS_START} STORE LIT 1 SWAP BRANCH`);
  }
}
