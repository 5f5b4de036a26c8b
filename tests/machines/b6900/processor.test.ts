import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { advance } from "../../../runtime/advance.js";
import { boot, build, randomSource, register, run, stackOf } from "./harness.js";

const sample = (name) => readFileSync(new URL(`../../../samples/b6900/${name}`, import.meta.url), "utf8");

describe("the fast paths", () => {
  const state = (processor) =>
    JSON.stringify([
      processor.steps,
      processor.depth,
      processor.registers().map(({ value }) => value),
      stackOf(processor),
    ]);

  /** Runs the program twice from one start: freely, and by the general code alone. */
  function expectAgreement(processor, budget, what) {
    const restore = processor.save();
    const [stack, pool] = [processor.cpu.memory.slice(0, 0x10400), processor.cpu.memory.slice(0x40000, 0x40100)];
    const outcome = (general) => {
      processor.cpu.codeChanged = general;
      const stop = advance(processor, budget);
      const result = [stop.fault?.message, state(processor), processor.cpu.memory.slice(0x40000, 0x40100).join()];
      processor.cpu.memory.set(stack);
      processor.cpu.memory.set(pool, 0x40000);
      restore();
      return result;
    };
    expect(outcome(false), what).toEqual(outcome(true));
  }

  const below = randomSource(1);
  const pick = (list) => list[below(list.length)];
  const VALUES = [
    "ZERO",
    "ONE",
    "LT8 3",
    "LT16 700",
    "LT48 -2",
    "LT48 0.3",
    "LT48 549755813887",
    "VALC (2,2)",
    "VALC (2,3)",
  ];
  const BINARY = "ADD SUBT MULT IDIV RDIV LESS GREQ GRTR LSEQ EQUL NEQL LAND LOR".split(" ");
  function expression(depth) {
    if (depth === 0) return pick(VALUES);
    const inner = () => expression(below(depth));
    return pick([
      () => `${inner()} | ${inner()} | ${pick(BINARY)}`,
      () => `${inner()} | ${pick(["NTGR", "PUSH", "XTND", "CHSN"])}`,
      () => `NAMC (2,4) | ${pick(["ZERO", "ONE", "LT8 3"])} | NXLV`,
      () => `MKST | NAMC (2,5) | ${inner()} | ENTR`,
    ])();
  }
  const statement = (index) =>
    pick([
      `NAMC (2,${2 + below(2)}) | ${expression(3)} | STOD`,
      `NAMC (2,4) | LT8 ${below(4)} | INDX | ${expression(3)} | STOD`,
      `${expression(2)} | ${pick(["BRTR", "BRFL"])} l${index} | ONE | l${index}: NOOP`,
    ]);

  test("agree with the general code on random programs", () => {
    for (let trial = 0; trial < 25; trial++) {
      const body = Array.from({ length: 25 }, (_, index) => statement(index)).join(" | ");
      const text = `ONE | LT8 5 | LT48 desc(4) | LT8 5 | STAG | MPCW f | PUSH | ${body} | EXIT
        .proc f, 3 | MPCW g | PUSH | MKST | NAMC (3,3) | ENTR | VALC (3,2) | RETN | .proc g, 4 | NAMC (3,2) | LT8 9 | STOD | EXIT`;
      const model = pick(["b6900", "b6500"]);
      expectAgreement(boot(build(text, model), model), 2000, text);
    }
  });

  test("agree with the general code when the stack has been damaged", () => {
    const program = build(sample("man-or-boy.s"));
    const processor = boot(program);
    for (let trial = 0; trial < 150; trial++) {
      processor.execute(1 + below(7));
      const address = pick([
        below(5),
        0x102,
        0x403,
        0x1001,
        register(processor, "S") - below(12),
        register(processor, "F") + below(2),
      ]);
      const word = processor.peek(address);
      processor.cpu.memory[address] = Number(BigInt(word) ^ (1n << BigInt(below(51))));
      expectAgreement(processor, 40, `trial ${trial}`);
      processor.cpu.memory[address] = word;
    }
  });

  test("agree with the general code when D0 no longer leads to the stack vector", () => {
    const text = "MPCW p | PUSH | ZERO | LT8 40 | SPRR | MKST | NAMC (2,2) | ENTR | EXIT | .proc p, 3 | EXIT";
    expectAgreement(boot(build(text)), 20, text);
  });

  test("notice code that has been overwritten", () => {
    const patch =
      "LT48 0xb207dfffffff | LT8 3 | STAG | LT48 0xe00000010005 | LT8 5 | STAG | OVRD | .align | ONE | HALT";
    expect(stackOf(run(patch).processor)).toBe("7");
  });
});

test("a couple that reaches above S draws one warning", () => {
  expect(run("ONE | VALC (2,2) | VALC (2,3) | HALT").warnings).toMatchObject([{ code: "above-stack" }]);
  expect(run("ONE | PUSH | VALC (2,2) | HALT").warnings).toEqual([]);
});

describe("interrupts", () => {
  const handled = (code, model) =>
    run(`MPCW h | PUSH | NAMC (2,2) | STFF | NAMC (0,3) | OVRD | ${code} | .proc h, 3 | HALT`, { model }).processor;

  test("an operator that fails has no effect", () => {
    const { processor } = run("LT8 4 | ONE | ZERO | IDIV");
    expect([stackOf(processor), processor.position % 6, processor.steps]).toEqual(["4 1 0", 4, 3]);
  });

  test("a handler gets P1 and P3 as a double, and then P2", () => {
    expect(stackOf(handled("ONE | ZERO | DIVD", "b6900"))).toMatch(/ 2000009000004 2000000000000 0$/);
  });

  test("the B6500's gets two singles", () => {
    expect(stackOf(handled("ONE | ZERO | DIVD", "b6500"))).toMatch(/ 3\w{12} 16777220 0$/);
  });

  test("a value call that meets an absent array says so in P1, and passes the descriptor", () => {
    const stack = stackOf(handled("LT48 desc(4) | LT8 5 | STAG | PUSH | ONE | VALC (2,3)", "b6900"));
    expect(stack).toMatch(/ 2400009000100 2000000000000 5600000101004$/);
  });
});

describe("the MCP", () => {
  const echo = (get, put, input) => run(`MKST | NAMC ${put} | MKST | NAMC ${get} | ENTR | ENTR | EXIT`, { input });

  test.each([
    ["GETCHAR", "PUTCHAR", "q", "q"],
    ["GETCHAR", "PUTINT", "", "-1"],
    ["GETINT", "PUTINT", "\r\n +42x", "42"],
    ["GETREAL", "PUTREAL", " -1.5e3,", "-1500.0"],
    ["GETREAL", "PUTINT", "2.5", "3"],
    ["READINT", "WRITEINT", "x1 = -7.9", " -7"],
    ["READREAL", "WRITEREAL", "a .00025", " 2.5E-4"],
  ])("%s and %s turn %j into %j", (get, put, input, output) => {
    expect(echo(get, put, input).output).toBe(output);
  });

  test.each([
    ["GETINT", "x", "input"],
    ["GETREAL", "", "input"],
    ["READINT", "none", "input"],
    ["READINT", "549755813888", "overflow"],
  ])("%s of %j is a fault of kind %s", (get, input, kind) => {
    expect(echo(get, "PUTINT", input).fault.kind).toBe(kind);
  });

  test("BLOCKEXIT frees an array and its rows, but not an outer array that was touched later", () => {
    const array = "LT48 desc(2) | LT8 5 | STAG";
    const { processor, status } = run(`${array} | MPCW p | PUSH | MKST | NAMC (2,3) | ENTR | EXIT
      .proc p, 3 | ${array} | PUSH | ${array} | NAMC (3,2) | ZERO | INDX | OVRD | ZERO | ZERO | VALC (3,2) | ZERO | VALC (2,2)
      MKST | NAMC BLOCKEXIT | ENTR | EXIT`);
    expect(status).toBe("halted");
    expect(processor.cpu.settings.free).toEqual([
      { address: 0x40000, words: 6 },
      { address: 0x40009, words: 0xc0000 - 9 },
    ]);
  });
});

describe("what the debugger is told", () => {
  const NESTED = `MPCW a | MPCW c | PUSH | MKST | NAMC (2,3) | ENTR | EXIT
    .proc c, 3 | MPCW d | PUSH | MKST | NAMC (3,2) | ENTR | EXIT
    .proc d, 4 | MKST | NAMC PUTINT | MKST | NAMC (2,2) | ENTR | ENTR | EXIT
    .proc a, 3 | LT8 7 | back: RETN`;

  function stoppedAt(label) {
    const program = build(NESTED);
    const processor = boot(program);
    while (processor.position !== program.labels.get(label)) processor.execute(1);
    return processor;
  }

  test("both chains, passing over a mark that is not yet entered", () => {
    const chains = stoppedAt("back")
      .frames()
      .map(({ base, dynamicLink, staticLink, level }) => [base, dynamicLink, staticLink, level]);
    expect(chains).toEqual([
      [0x100c, 0x1008, 0x1001, 3],
      [0x1008, 0x1005, 0x1005, 4],
      [0x1005, 0x1001, 0x1001, 3],
      [0x1001, undefined, 0x400, 2],
    ]);
  });

  test("the kind of each word, which for tag 3 depends on where it lies", () => {
    const processor = stoppedAt("back");
    const kinds = "RCW MSCW IRW MSCW RCW MSCW PCW RCW MSCW PCW PCW RCW MSCW TOSCW";
    expect(
      processor
        .stack(100)
        .map(({ tag }) => tag)
        .join(" "),
    ).toBe(kinds);
    expect(processor.stack(100)).toEqual(processor.stack(100).map(({ address }) => processor.word(address)));
    expect([0, 4, 0x402, 0x10000].map((address) => processor.word(address).tag)).toEqual([
      "MSCW",
      "segment",
      "segment",
      "code",
    ]);
    expect(processor.word(0x100c).fields).toContainEqual(
      expect.objectContaining({ name: "DF", high: 13, width: 14, value: "2" }),
    );
  });

  test("the steps of an exit", () => {
    const processor = stoppedAt("back");
    const account = processor.narrate();
    processor.execute(1);
    expect(account()[0]).toBe("RETN dropped the frame at 0x100c and returned to level 4 with 7");
    expect(account()[3]).toContain("D4 at 0x1008 and D3 at 0x1005");
  });

  test("every write", () => {
    const written = new Set();
    const onWrite = (address, size) => Array.from({ length: size }, (_, index) => written.add(address + index));
    const processor = boot(build(sample("jensen.s")), "b6900", { onWrite });
    for (let step = 0; step < 300; step++) {
      const before = processor.cpu.memory.slice(0x1000, 0x1040);
      written.clear();
      processor.execute(1);
      expect(
        [...before.keys()].filter((at) => before[at] !== processor.peek(0x1000 + at) && !written.has(0x1000 + at)),
      ).toEqual([]);
    }
  });

  test("words and registers can be set as the assembler writes them", () => {
    const processor = stoppedAt("back");
    processor.setWord(0x2000, "5:desc(3)");
    processor.setRegister("A", -4n);
    expect(processor.word(0x2000).text).toBe("length 3, absent");
    expect(processor.registers()[0]).toMatchObject({ name: "A", role: "top", text: "-4" });
    expect(() => processor.setWord(0x2000, "seven")).toThrow("not defined");
  });

  test("nothing but a fault comes of random code on random data", () => {
    const below = randomSource(3);
    for (let trial = 0; trial < 6; trial++) {
      const code = Array.from({ length: 400 }, () => (below(8) === 0 ? 0x95 : below(256)));
      const program = build(`.syl ${code.join(",")}`);
      const processor = boot(program);
      for (let at = 0x1003; at < 0x1400; at++) {
        const descriptor = 0x5800000001000 + below(64) * 2 ** 40 + below(9) * 2 ** 20 + 0x2000;
        processor.cpu.memory[at] = [below(12), below(12), descriptor, descriptor, below(2 ** 51)][below(5)];
      }
      for (let offset = 0; offset < 400; offset++) {
        Object.assign(processor.cpu, { position: program.entry + offset, s: 0x1100 + offset, halted: false });
        const account = processor.narrate();
        if (advance(processor, 1).reason !== "fault") account();
        expect(processor.instructionAt(program.entry + offset).next).toBeGreaterThan(program.entry + offset);
      }
      expect(processor.stack(2000).length + processor.frames().length).toBeGreaterThan(0);
    }
  });
});
