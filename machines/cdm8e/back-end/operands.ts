/**
 * Moves 16-bit values a byte at a time. r0:r1 holds the left operand and the result of each operation, and r2:r3 the
 * right operand. No move to memory disturbs r0:r1.
 */
import type { Address, Context, Input, Place } from "../../kit/registers/machine.js";
import { samePlace } from "../../kit/registers/routine.js";
import { CELLS, RESULT } from "./memory.js";

const LEFT = ["r0", "r1"] as const;
const RIGHT = ["r2", "r3"] as const;

/** A place that `ldi` or `ldsa` can give the address of. */
type Direct = Exclude<Address, { kind: "pointer" }> | Place;

const isResult = (input: Input): boolean => input.kind === "register" && input.name === RESULT;

export class Operands {
  cellsUsed = 0;
  /** The place whose value r0:r1 still holds, so that it need not be loaded again. */
  private held: Place | undefined;

  constructor(private readonly emit: Context["emit"]) {}

  /** To be called wherever r0 or r1 is changed, and wherever control may arrive from elsewhere. */
  forget(): void {
    this.held = undefined;
  }

  /** Sets a register to the address of one byte. It leaves the flags alone. */
  point(register: string, place: Direct, byte: number): void {
    if (place.kind === "register") {
      this.cellsUsed = Math.max(this.cellsUsed, CELLS.indexOf(place.name) + 1);
      return this.emit(`ldi ${register}, ${byte === 0 ? place.name : `low(${place.name} + 1)`}`);
    }
    const offset = place.offset + byte;
    if (place.kind !== "global") this.emit(`ldsa ${register}, ${offset & 0xff}`);
    else this.emit(`ldi ${register}, ${offset === 0 ? place.label : `low(${place.label} + ${offset & 0xff})`}`);
  }

  /** An address is only the low byte of a pointer. This may change r2. */
  pointWithR3(address: Address): void {
    if (address.kind !== "pointer") return this.point("r3", address, 0);
    this.fetchByte("r3", address.pointer, 0);
    if (address.offset === 0) return;
    this.emit(`ldi r2, ${address.offset & 0xff}`);
    this.emit("add r2, r3");
  }

  /** The register that has one byte of an input, after loading it into `scratch` if need be. */
  readByte(input: Input, byte: number, scratch: string): string {
    if (this.isInLeft(input)) return LEFT[byte]!;
    if (input.kind === "constant") this.emit(`ldi ${scratch}, ${(input.value >> (8 * byte)) & 0xff}`);
    else {
      this.point(scratch, input, byte);
      this.emit(`ld ${scratch}, ${scratch}`);
    }
    return scratch;
  }

  fetchRight(input: Input): void {
    RIGHT.forEach((register, byte) => this.fetchByte(register, input, byte));
  }

  fetchLeft(input: Input): void {
    if (this.isInLeft(input)) return;
    LEFT.forEach((register, byte) => this.readByte(input, byte, register));
    this.held = input.kind === "constant" ? undefined : input;
  }

  /** Stores r0:r1, which has just been worked out. */
  deliver(to: Place): void {
    this.copy(to, { kind: "register", type: "word", name: RESULT });
  }

  copy(to: Place, from: Input): void {
    if (isResult(to)) {
      this.fetchLeft(from);
      return this.forget();
    }
    const fromLeft = this.isInLeft(from);
    for (const byte of [0, 1]) {
      const register = this.readByte(from, byte, "r3");
      this.point("r2", to, byte);
      this.emit(`st r2, ${register}`);
    }
    if (fromLeft) this.held = to;
    else if (this.isInLeft(to)) this.forget();
  }

  isInLeft(input: Input): boolean {
    return isResult(input) || (this.held !== undefined && samePlace(this.held, input));
  }

  private fetchByte(register: string, input: Input, byte: number): void {
    const holder = this.readByte(input, byte, register);
    if (holder !== register) this.emit(`move ${holder}, ${register}`);
  }
}
