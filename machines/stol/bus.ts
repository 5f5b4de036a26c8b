import { END_OF_INPUT } from "../../runtime/console.js";
import type { Environment } from "../../runtime/machine.js";
import type { Segment } from "../../runtime/program.js";
import { hex } from "../kit/bits.js";
import { entryOf, isDevice, KEYBOARD, MEMORY_WORDS, NO_KEY, PROGRAM_ROM, RAM_START } from "./board.js";
import { START_UP_CODE, TERMINAL } from "./board.js";

/** What the processor is wired to: two ROMs, RAM, a terminal and a keyboard. */
export class Bus {
  /** The device addresses stay zero. */
  readonly words = new Uint16Array(MEMORY_WORDS);
  private warnedOfRom = false;

  constructor(
    image: readonly Segment[],
    private readonly environment: Environment,
  ) {
    if (entryOf(image) !== 0) this.words.set(START_UP_CODE);
    for (const { address, units } of image) this.words.set(units, address);
    this.words.fill(0, TERMINAL, RAM_START);
  }

  read(address: number): number {
    return address === KEYBOARD ? this.takeKey() : this.words[address]!;
  }

  /** `position` is the instruction that writes. */
  write(address: number, value: number, position: number): void {
    if (address >= RAM_START && address < PROGRAM_ROM) {
      this.words[address] = value;
      this.environment.onWrite?.(address, 1);
    } else if (address === TERMINAL) this.environment.console.writeByte(value & 0x7f);
    else if (!isDevice(address) && value !== this.words[address]) this.warnOfRom(address, position);
  }

  /** An instruction that reads two keys must not take the first until the second has been typed. */
  awaitTwoKeys(): void {
    this.environment.console.peekByte(1);
  }

  private takeKey(): number {
    const key = this.environment.console.readByte();
    return key === END_OF_INPUT ? NO_KEY : key;
  }

  private warnOfRom(address: number, position: number): void {
    if (this.warnedOfRom) return;
    this.warnedOfRom = true;
    this.environment.warn({
      code: "rom-write",
      message: `address 0x${hex(address, 4)} is in ROM, so this write changes nothing`,
      help: "reserve variables with 'res' after '/bss'",
      position,
    });
  }
}
