import { expect, test, vi } from "vitest";
import { kindOf, joinOperands } from "../../../machines/mips/encoding.js";
import { type Field, INSTRUCTIONS } from "../../../machines/mips/instructions.js";
import { MipsProcessor } from "../../../machines/mips/processor/index.js";
import { Translator } from "../../../machines/mips/processor/translator.js";
import { advance } from "../../../runtime/advance.js";
import { Console } from "../../../runtime/console.js";
import { createEnvironment } from "../../../runtime/environment.js";
import { build, createRandom } from "./support.js";

const EDGES = [
  0, 1, -1, 2, 31, 33, 0x7fffffff, -0x80000000, 0x7f800001, 0x7ff00000, 0x3fc00000, -0x40080000, 0x12345679,
];
const LENGTH = 30;
const USABLE = INSTRUCTIONS.filter(({ mnemonic }) => !/^(syscall|eret|mtc0|break)/.test(mnemonic));
const HANDLER = ".ktext 0x80000180|mfc0 $k0, $14|addiu $k0, $k0, 4|mtc0 $k0, $14|eret";

/** A loop of random instructions on edge values, with bases at the ends of memory and $s3 pointing into the loop. */
function randomProgram(random: (bound: number) => number, compact: boolean) {
  const pick = <Item>(items: readonly Item[]) => items[random(items.length)];
  const operand = (field: Field, mnemonic: string) => {
    if (field === "base") return pick(["$sp", "$gp", "$gp", "$s0", "$s1", "$t0"]);
    if (field === "offset") return String(pick([0, 8, -8, 4, -4, 2, 1]));
    if (/^j(al)?r$/.test(mnemonic)) return pick(["$ra", "$ra", "$s3"]);
    if (kindOf(field) === "register" || field === "c0") return pick(["$0", "$t0", "$t1", "$t2", "$t3", "$t4"]);
    if (kindOf(field) === "float") return `$f${random(12) === 0 ? 1 : 2 * random(3)}`;
    if (kindOf(field) === "label") return `L${random(LENGTH + 1)}`;
    return String(
      field === "imm" ? pick([-32768, -1, 1, 32767]) : field === "uimm" ? pick([0, 0x8000, 0xffff]) : random(8),
    );
  };
  const statement = () => {
    const instruction = random(12) === 0 ? USABLE.find(({ mnemonic }) => mnemonic === pick(["jal", "jr"])) : undefined;
    const { mnemonic, operands } = instruction ?? pick(USABLE);
    const texts = operands.map((field) => operand(field, mnemonic));
    return `${mnemonic} ${joinOperands({ ...USABLE[0], operands }, texts)}`;
  };
  const ends = compact ? [0, 0x2ff8] : [pick([0x10000000, 0x103ffff8]), pick([0x7fc00000, 0x7ffffff8])];
  return [
    `li $s0, ${ends[0]}|li $s1, ${ends[1]}|la $ra, L1|la $s3, L${random(LENGTH)}+${pick([0, 0, 0, 2])}`,
    ...[0, 1, 2, 3, 4, 5].map((n) => `li $t${n}, ${pick(EDGES)}|mtc1 $t${n}, $f${n}|sw $t${n}, ${4 * n - 8}($gp)`),
    ...Array.from({ length: LENGTH }, (_, line) => `L${line}: ${statement()}`),
    `L${LENGTH}: ${pick(["j L0", "j L0", "bgtz $t0, L0", "bltz $t0, L0"])}`,
    random(4) === 0 ? "" : HANDLER.replace("0x80000180", compact ? "0x4180" : "$&"),
  ].join("|");
}

function observe(processor: MipsProcessor, budget: number) {
  const stop = advance(processor, budget);
  const registers = processor.registers();
  const bases = registers.filter(({ name }) => /^\$(sp|gp|s0|s1)$/.test(name)).map(({ value }) => Number(value));
  return {
    stop: stop.reason === "fault" ? stop.fault.message : stop.reason,
    steps: processor.steps,
    registers: registers.map(({ value }) => value).join(),
    memory: bases.map((base) => Array.from({ length: 24 }, (_, index) => processor.peek(base - 8 + index))).join(),
    frames: JSON.stringify(processor.frames().slice(0, 4)),
    depth: processor.depth,
  };
}

test("translated code stops in the interpreter's state after any number of steps", async () => {
  // The engine warns of code that is not valid asm.js, and then runs it slowly.
  const warned = vi.fn();
  process.on("warning", warned);
  const random = createRandom(1);
  const run = vi.spyOn(Translator.prototype, "run");
  const endings = new Set<string>();
  let translated = 0;
  let total = 0;
  for (let round = 0; round < 60; round++) {
    const compact = round % 5 === 0;
    const text = randomProgram(random, compact);
    const program = build(text, compact ? { memoryConfig: "CompactDataAtZero" } : {});
    const [plain, fast] = [Infinity, random(3)].map(
      (hot) => new MipsProcessor(program, createEnvironment(new Console(() => undefined)), hot),
    );
    for (let slice = 0, going = true; slice < 5 && going; slice++) {
      const budget = 2 + random(120);
      const expected = observe(plain, budget);
      expect(observe(fast, budget), text).toEqual(expected);
      going = expected.stop === "budget";
      endings.add(going || expected.stop === "halted" ? expected.stop : "fault");
    }
    total += plain.steps;
    translated += run.mock.results.reduce((sum, { value }) => sum + value, 0);
    run.mockClear();
  }
  await new Promise(setImmediate);
  process.off("warning", warned);
  expect(warned).not.toHaveBeenCalled();
  expect([...endings].sort()).toEqual(["budget", "fault", "halted"]);
  expect(translated).toBeGreaterThan(total / 2);
}, 60_000);

test("a loop too long for one region runs exactly", () => {
  const body = Array.from({ length: 500 }, (_, n) => `addiu $t0, $t0, ${n}|bltz $t0, N${n}|xor $t1, $t1, $t0|N${n}:`);
  const program = build(`li $s0, 12|top:|${body.join("|")}|addi $s0, $s0, -1|bgtz $s0, top`);
  const [plain, fast] = [Infinity, 2].map((hot) =>
    observe(new MipsProcessor(program, createEnvironment(new Console(() => undefined)), hot), 1e6),
  );
  expect(fast).toEqual(plain);
  expect(plain).toMatchObject({ stop: "halted", steps: 1 + 12 * 1502 });
});
