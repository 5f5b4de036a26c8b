import { count } from "../../compiler/text/wording.js";
import { Fault } from "../../runtime/fault.js";
import { type Model, Op, rowOf, SIC_XE } from "./instructions.js";
import { showAddress, upperHex } from "./sections.js";

const RAN_INTO_DATA = "the program may have run into its data: end it with 'HALT J HALT', or check where it jumped";

function memoryRange({ memoryBytes }: Model): string {
  return `memory runs from 0 to ${showAddress(memoryBytes - 1)}`;
}

export function outsideMemory(model: Model, action: "read" | "write" | "fetch", address: number, size: number): Fault {
  const help = action === "fetch" ? RAN_INTO_DATA : "check X, B and any pointer that the operand uses";
  return new Fault(
    "address",
    `cannot ${action} ${count(size, "byte")} at ${showAddress(address)}: ${memoryRange(model)}`,
    help,
  );
}

export function wildJump(model: Model, address: number): Fault {
  return new Fault("address", `cannot jump to ${showAddress(address)}: ${memoryRange(model)}`);
}

export function unknownOpcode(model: Model, byte: number): Fault {
  const onXe = model.xe ? undefined : rowOf(SIC_XE, byte);
  const message = `no ${model.xe ? "" : "plain SIC "}instruction starts with the byte 0x${upperHex(byte, 2)}`;
  return new Fault(
    "opcode",
    message,
    onXe === undefined ? RAN_INTO_DATA : `on the XE it starts ${onXe.mnemonic}: try -t sicxe`,
  );
}

export function unknownAddressing(word: number): Fault {
  const flags = Array.from("nixbpe", (name, index) => `${name}=${(word >> (25 - index)) & 1}`);
  return new Fault("opcode", `no addressing mode has the flags ${flags.join(" ")}`, RAN_INTO_DATA);
}

export function unknownRegister(number: number): Fault {
  return new Fault("opcode", `there is no register number ${number}`, RAN_INTO_DATA);
}

export function divisionByZero(dividend: number): Fault {
  return new Fault("divide", `cannot divide ${dividend} by zero`);
}

export function privileged(op: Op): Fault {
  return new Fault(
    "privilege",
    `${Op[op]} is for the supervisor, and programs run in user mode`,
    "use TD, RD and WD for input and output",
  );
}

export function supervisorCall(number: number): Fault {
  return new Fault("trap", `SVC ${number} calls the supervisor, and there is none`);
}
