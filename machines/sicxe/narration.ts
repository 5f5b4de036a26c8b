/** Tells what a step did, and how it found its target address. */
import type { Processor, Register as RegisterView } from "../../runtime/processor.js";
import { fromBigEndian, hexOfUnits, toSigned } from "../kit/bits.js";
import type { Core } from "./core.js";
import { decode, type Operand, Reach, sizeOf, Use } from "./encoding.js";
import { Op, Register } from "./instructions.js";
import { showAddress } from "./sections.js";

function locate(
  { bank, bytes, pc }: Core,
  { use, indexed, reach, field }: Operand,
): { address: number; working: string } {
  const [name, base] =
    reach === Reach.PcRelative
      ? ["PC", pc + 3]
      : reach === Reach.BaseRelative
        ? ["B", bank[Register.B]! & 0xffffff]
        : [];
  let address = (base ?? 0) + field;
  let working =
    name === undefined
      ? showAddress(field)
      : `${name} ${showAddress(base ?? 0)} ${field < 0 ? "-" : "+"} ${Math.abs(field)}`;
  if (use === Use.Indirect) [address, working] = [fromBigEndian(bytes, address, 3), `the word at (${working})`];
  if (indexed) [address, working] = [address + bank[Register.X]!, `${working} + X ${bank[Register.X]!}`];
  const result = name === undefined && !indexed && use !== Use.Indirect ? "" : ` = ${showAddress(address)}`;
  return { address, working: `${use === Use.Immediate ? "operand" : "address"}: ${working}${result}` };
}

function showChange({ name, text, value }: RegisterView): string {
  if (name === "SW") return `CC is ${text ?? ""}`;
  return `${name} = ${text ?? (name === "L" || name === "B" ? showAddress(Number(value)) : toSigned(Number(value), 24))}`;
}

export function narrate(core: Core, processor: Processor): () => string[] {
  const { pc } = core;
  const fields = decode(core.model, (address) => processor.peek(address), pc);
  if (fields === undefined) return () => [];
  const { row, operand } = fields;
  const target = operand && row.operands === "m" ? locate(core, operand) : undefined;
  const before = processor.registers();

  return () => {
    const compares = /^(?:COMP|TIX|TD)/.test(row.mnemonic);
    const effects = processor
      .registers()
      .filter(
        ({ name, value }, index) => (name === "SW" && compares) || (name !== "PC" && value !== before[index]?.value),
      )
      .map(showChange);
    if (target !== undefined && row.mnemonic.startsWith("ST")) {
      const size = row.op === Op.STCH ? 1 : row.op === Op.STF ? 6 : 3;
      const stored = hexOfUnits(core.bytes.subarray(target.address, target.address + size), 2).toUpperCase();
      effects.push(`memory at ${showAddress(target.address)} = ${stored}`);
    }
    if (row.op === Op.WD) effects.push(`write the byte ${core.bank[Register.A]! & 0xff}`);
    if (core.pc !== pc + sizeOf(fields)) effects.push(core.pc === pc ? "halt" : `go to ${showAddress(core.pc)}`);
    else if (row.mnemonic.startsWith("J")) effects.push("go on");
    const plain = target === undefined || (operand?.use === Use.Immediate && operand.reach <= Reach.Extended);
    return [effects.join(", ") || "no change", ...(plain ? [] : [target.working])];
  };
}
