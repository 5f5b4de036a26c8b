import { expect, test } from "vitest";
import { Checkpoints } from "../../../runtime/control/checkpoints.js";
import { Control, type Movement } from "../../../runtime/control/control.js";
import { SnapshotStore } from "../../../runtime/control/snapshots.js";
import { CHECKPOINT_INTERVAL, Timeline, type TimelinePlan } from "../../../runtime/control/timeline.js";
import { Fault, UsageError } from "../../../runtime/fault.js";
import type { Environment } from "../../../runtime/machine.js";

/** A machine whose every instruction is `act`, with sixteen words of memory. Its position is its step count. */
function toy(act: (memory: Int32Array, step: number, environment: Environment) => boolean | void, plan?: TimelinePlan) {
  const memory = new Int32Array(16);
  const counts = { executed: 0 };
  const boot = (_, environment) => ({
    steps: 0,
    depth: 0,
    asleep: false,
    get position() {
      return this.steps;
    },
    execute(budget) {
      for (let done = 0; done < budget; done++) {
        counts.executed++;
        this.asleep = act(memory, this.steps, environment) === true;
        this.steps++;
        if (this.asleep) return true;
      }
      return false;
    },
    interrupt(level) {
      if (level > 3) throw new UsageError("no such level");
      memory[15] = level;
    },
    registers: () => [],
    stack: () => [],
    frames: () => [{ position: 0, base: 0 }],
    instructionAt: () => undefined,
    memories: [memory],
    save() {
      const { steps, asleep } = this;
      return () => Object.assign(this, { steps, asleep });
    },
  });
  const program = { image: [], entry: 0, symbols: new Map(), labels: new Map(), placements: [] };
  const timeline = new Timeline(
    { id: "toy", unitDigits: 8, addressRadix: 10, positionsPerUnit: 1, boot },
    program,
    plan,
  );
  return { timeline, memory, counts };
}

function finish(movement: Movement) {
  for (;;) {
    const next = movement.next();
    if (next.done) return next.value;
  }
}

const bytes = (text: string) => new TextEncoder().encode(text);

test("a step back after a long run replays at most one interval, and the next far less", () => {
  const { timeline, memory, counts } = toy((words, step) => void (words[0] = step + 1));
  const end = 3 * CHECKPOINT_INTERVAL - 5;
  timeline.runTo(end);
  counts.executed = 0;
  timeline.seek(end - 1);
  expect(memory[0]).toBe(end - 1);
  expect(counts.executed).toBeLessThan(CHECKPOINT_INTERVAL);
  counts.executed = 0;
  timeline.seek(end - 2);
  expect(counts.executed).toBeLessThan(5000);
  timeline.seek(0);
  expect(memory[0]).toBe(0);
});

test("output is withdrawn and comes again", () => {
  const { timeline } = toy((_, step, { console }) => console.writeText(String(step)));
  timeline.runTo(5);
  timeline.seek(2);
  expect(timeline.transcript.text()).toBe("01");
  timeline.runTo(4);
  expect(timeline.transcript.text()).toBe("0123");
});

test("typed input is replayed in the pieces in which it came, and forgotten by a reset", () => {
  const { timeline, memory } = toy((words, step, { console }) => void (words[step] = console.readBytes(100).length));
  expect(timeline.runTo(2)).toBe("input");
  timeline.type(bytes("ab\n"));
  expect(timeline.runTo(2)).toBe("input");
  timeline.type(bytes("cdef\n"));
  timeline.runTo(2);
  timeline.seek(0);
  expect(timeline.runTo(2)).toBe("running");
  expect([memory[0], memory[1], timeline.transcript.text()]).toEqual([3, 5, "ab\ncdef\n"]);
  timeline.reset();
  expect(timeline.runTo(1)).toBe("input");
});

test("the outside world is asked once, until an edit changes the future", () => {
  let asked = 0;
  const { timeline, memory } = toy(
    (words, step, environment) => void (words[step] = environment.external(() => ++asked)),
  );
  timeline.runTo(3);
  timeline.seek(1);
  timeline.runTo(3);
  expect([...memory.slice(0, 3)]).toEqual([1, 2, 3]);
  timeline.seek(1);
  timeline.edit(() => undefined);
  timeline.runTo(3);
  expect([...memory.slice(0, 3)]).toEqual([1, 4, 5]);
});

test("an edit belongs to its step, and one that fails leaves no trace", () => {
  const { timeline, memory } = toy((words) => void words[0]++);
  timeline.runTo(3);
  timeline.edit(() => (memory[0] = 100));
  const halfDone = () => {
    memory[0] = -1;
    throw new UsageError("no");
  };
  expect(() => timeline.edit(halfDone)).toThrow("no");
  expect(memory[0]).toBe(100);
  timeline.seek(2);
  expect(memory[0]).toBe(2);
  timeline.runTo(5);
  expect(memory[0]).toBe(102);
});

test("a fault stops before its instruction has changed anything, and an edit can avert it", () => {
  const { timeline, memory } = toy((words) => {
    if (++words[0] === 3) throw new Fault("divide", "three");
  });
  expect(timeline.runTo(10)).toBe("fault");
  expect([timeline.now, memory[0], timeline.fault?.message]).toEqual([2, 2, "three"]);
  timeline.edit(() => (memory[0] = 3));
  expect(timeline.runTo(10)).toBe("running");
});

test("an interrupt wakes a sleeping processor, in a replay too; one that was planned comes early", () => {
  const sleepsAtTwo = (_, step) => step === 1;
  const { timeline, memory } = toy(sleepsAtTwo);
  expect(timeline.runTo(5)).toBe("halted");
  timeline.interrupt(2);
  timeline.seek(0);
  expect([memory[15], timeline.runTo(5), memory[15]]).toEqual([0, "running", 2]);

  const planned = toy(sleepsAtTwo, { interrupts: [{ step: 100, level: 3 }] });
  expect([planned.memory[15], planned.timeline.runTo(5), planned.memory[15]]).toEqual([0, "running", 3]);
  expect(() => toy(sleepsAtTwo, { interrupts: [{ step: 1, level: 9 }] })).toThrow("no such level");
});

test("the writer of a word is found across checkpoints", () => {
  const { timeline } = toy((_, step, { onWrite }) => onWrite?.(step === 7 || step === 300 ? 5 : 6, 1));
  const control = new Control(timeline);
  finish(control.goTo(CHECKPOINT_INTERVAL + 9));
  const word = { address: 5, size: 1 };
  const visits = [1, 2, 3].map(() => [finish(control.goToWriter(word)).reason, timeline.now]);
  expect(visits).toEqual([
    ["watchpoint", 300],
    ["watchpoint", 7],
    ["start", 7],
  ]);
});

test("snapshots share the pages that have not changed", () => {
  const store = new SnapshotStore();
  const memory = new Uint8Array(1 << 20).fill(1);
  const first = store.take([memory], undefined);
  memory[5] = 2;
  const second = store.take([memory], first);
  expect(store.bytes - memory.length).toBeLessThanOrEqual(1 << 13);
  store.release(first);
  expect(store.bytes).toBe(memory.length);
  store.release(second);
  expect(store.bytes).toBe(0);
});

test("checkpoints that outgrow their allowance thin out with distance", () => {
  const memory = new Uint8Array(2 << 20);
  const checkpoints = new Checkpoints({ memories: () => [memory], save: () => () => undefined });
  for (let step = 0; step <= 40; step++) {
    memory.fill(step + 1);
    checkpoints.take(step);
  }
  const kept = new Set(Array.from({ length: 41 }, (_, step) => checkpoints.stepBefore(step)));
  expect(kept.size).toBeLessThanOrEqual(24);
  expect([...kept]).toEqual(expect.arrayContaining([0, 38, 39, 40]));
  checkpoints.restore(10);
  expect(memory[0]).toBe(checkpoints.stepBefore(10) + 1);
});
