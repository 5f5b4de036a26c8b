import { END_OF_INPUT } from "../../runtime/console.js";
import { Fault } from "../../runtime/fault.js";
import type { Environment } from "../../runtime/machine.js";
import { CONSOLE_PORT, INPUT_BIT, INPUT_FLAG, RAM_BYTES, READY_BIT, READY_FLAG, STATUS_PORT } from "./board.js";
import { TEST_BENCH_FLAGS } from "./board.js";
import { showAddress } from "./decode.js";
import type { YardProgram } from "./program.js";

const SIZE_NAMES: Readonly<Record<number, string>> = { 1: "byte", 2: "wyde", 4: "quad" };

/** For an address that is not an aligned one in RAM: its port, or else a fault. */
function portAt(address: number, size: number, action: string): number {
  const attempt = `a ${SIZE_NAMES[size] ?? ""} cannot be ${action} ${showAddress(address)}`;
  if (address & (size - 1)) {
    const help = `put 'align ${size}' before the data, or use a smaller size`;
    throw new Fault("alignment", `${attempt}, which is not a multiple of ${size}`, help);
  }
  const port = (address & ~3) >>> 0;
  if (port === STATUS_PORT || port === CONSOLE_PORT) return port;
  const help = address < 0 && address > -0x1000 ? "sp starts at 0: set it before using the stack" : undefined;
  throw new Fault("address", `${attempt}: RAM ends at ${showAddress(RAM_BYTES - 1)}, and no port is there`, help);
}

/** What the processor is wired to: RAM, two ports and the input flags. Addresses are signed 32-bit numbers here. */
export class Bus {
  readonly bytes = new Uint8Array(RAM_BYTES);
  readonly view = new DataView(this.bytes.buffer);
  private readonly onTestBench: boolean;

  constructor(
    { image, checks }: YardProgram,
    private readonly environment: Environment,
  ) {
    for (const { address, units } of image) {
      if (address < RAM_BYTES) this.bytes.set(Array.from(units).slice(0, RAM_BYTES - address), address);
    }
    this.onTestBench = checks.length > 0;
  }

  /** Unsigned, unless it is a quad. `position` is the instruction that loads. */
  load(address: number, size: number, position: number): number {
    if ((address & (-RAM_BYTES | (size - 1))) === 0) {
      return size === 4
        ? this.view.getInt32(address)
        : size === 2
          ? this.view.getUint16(address)
          : this.bytes[address]!;
    }
    const quad = portAt(address, size, "loaded from") === STATUS_PORT ? this.status(position) : this.takeInput();
    // A port's bits are all in the last byte of its quad.
    return (address + size) & 3 ? 0 : quad;
  }

  store(address: number, size: number, value: number): void {
    if ((address & (-RAM_BYTES | (size - 1))) !== 0) {
      if (portAt(address, size, "stored at") === CONSOLE_PORT) this.environment.console.writeByte(value & 0xff);
      return;
    }
    if (size === 4) this.view.setInt32(address, value);
    else if (size === 2) this.view.setUint16(address, value);
    else this.bytes[address] = value;
    this.environment.onWrite?.(address, size);
  }

  flag(number: number): boolean {
    if (this.onTestBench) return ((TEST_BENCH_FLAGS >> number) & 1) === 1;
    return number === READY_FLAG || (number === INPUT_FLAG && this.inputRemains());
  }

  /** A program that only asks whether it may send must not be kept waiting for someone to type. */
  private status(position: number): number {
    const next = position + 2 < RAM_BYTES ? this.view.getUint16(position + 2) : 0;
    const testsReadyBit = (next & 0xf7f0) === (0xd600 | (READY_BIT << 4));
    const sending = testsReadyBit && this.environment.console.interactive;
    return (1 << READY_BIT) | (!sending && this.inputRemains() ? 1 << INPUT_BIT : 0);
  }

  private inputRemains(): boolean {
    return this.environment.console.peekByte() !== END_OF_INPUT;
  }

  private takeInput(): number {
    const byte = this.environment.console.readByte();
    return byte === END_OF_INPUT ? 0 : byte;
  }
}
