import fc from "fast-check";
import { expect, test } from "vitest";
import { Core } from "../../../machines/sicxe/core.js";
import { Accelerator } from "../../../machines/sicxe/fast/accelerator.js";
import { INSTRUCTIONS, SIC_XE } from "../../../machines/sicxe/instructions.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { Fault } from "../../../runtime/fault.js";
import { assembled, run } from "./support.js";

const LINES = 14;
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const place = fc.nat(LINES - 1).map((line) => `L${line}`);
const register = fc.constantFrom(..."A A A X L B S T".split(" "));
const data = fc.constantFrom("D", "D+3", "D+7", "D,X", "@P", "#0", "#1", "#77", "#D", "FAR+5", "#FAR+2", "FAR,X");
const operands = (mnemonic: string, form: string) => {
  const rarely = (common, rare) => fc.oneof({ arbitrary: common, weight: 9 }, rare);
  if (form === "m" && mnemonic.startsWith("J")) return rarely(place, fc.constantFrom("@Q", "L3,X", "#L1"));
  if (form === "m")
    return rarely(
      data,
      place.map((label) => `${label}+2`),
    );
  const second = form === "r1,n" ? fc.integer({ min: 1, max: 16 }) : rarely(register, fc.constantFrom("F", "SW"));
  return form === ""
    ? fc.constant("")
    : form === "r1"
      ? register
      : fc.tuple(register, second).map((pair) => pair.join());
};
const statement = fc
  .constantFrom(...INSTRUCTIONS.filter(({ summary }) => !summary.includes("faults")))
  .chain(({ mnemonic, operands: form }) => operands(mnemonic, form).map((text) => `${mnemonic} ${text}`));

/** The state after each slice, on a machine so small that random addresses often miss it. */
function history(program, budgets: number[], accelerated: boolean) {
  const console = new Console(() => undefined);
  console.closeInput();
  const core = new Core({ ...SIC_XE, memoryBytes: 512 }, createEnvironment(console));
  for (const { address, units } of program.image) core.bytes.set(units, address);
  const accelerator = accelerated ? new Accelerator(core, 2) : undefined;
  return budgets.map((budget) => {
    let ending;
    try {
      ending = accelerator?.execute(budget) ?? core.interpret(budget);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      ending = thrown.message;
    }
    return [
      ending,
      core.pc,
      core.steps,
      core.bank.join(),
      core.f[0],
      core.calls.depth,
      console.written,
      core.bytes.join(),
    ];
  });
}

test("translated code does exactly what the interpreter does", () => {
  const budgets = fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(
    fc.array(statement, { minLength: LINES, maxLength: LINES }),
    budgets,
    (lines, slices) => {
      const body = lines.map((line, index) => `L${index} ${line}`).join("|");
      const tail = "J L0|P WORD D+1|Q WORD L5|D WORD 5| WORD -70000| FLOT 2.5| WORD 8388607";
      const program = assembled(`FAR EQU 0x80000| BASE FAR| LDB #D| LDL #L2|${body}| ${tail}`);
      expect(history(program, slices, true)).toEqual(history(program, slices, false));
    },
  );
  fc.assert(property, { seed: 24, numRuns: RUNS });
});

test("a hot loop that rewrites its own instruction sees the change", () => {
  const loop = "L RMO S,A|STEP ADD #1| RMO A,S| +TIX #30000| JLT L";
  const again = " CLEAR X| LDCH STEP+2| AND #255| COMP #2| JEQ E| LDA #2| STCH STEP+2| J L|E RSUB";
  expect(run(`${loop}|${again}`)).toMatchObject({ status: "halted", S: 90000, steps: 300_014 });
});

test("a step limit and a fault are exact in the middle of a hot loop", () => {
  expect(run("L ADD #1| ADD #1| J L", { maxSteps: 100_000 })).toMatchObject({ A: 66_667, PC: 3 });
  expect(run("L STCH 100,X| TIXR A| J L", { maxSteps: 1e7 })).toMatchObject({
    kind: "address",
    steps: 3 * (2 ** 20 - 100),
  });
});
