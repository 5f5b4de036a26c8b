import { restoreSnapshot, type Snapshot, SnapshotStore } from "./snapshots.js";

interface Checkpoint {
  readonly step: number;
  readonly snapshot: Snapshot;
  readonly restoreRest: () => void;
}

/** The whole state of a run, as large arrays and a copy of the rest. */
export interface Saveable {
  memories(): readonly ArrayBufferView[];
  save(): () => void;
}

const MOST_CHECKPOINTS = 400;
const MOST_BYTES = 48 << 20;

/**
 * Saved states from which a run can be replayed. When they outgrow their allowance they are thinned, so that they lie
 * close together near the present and far apart in the distance. The first is never dropped.
 */
export class Checkpoints {
  private readonly store = new SnapshotStore();
  /** In step order. */
  private list: Checkpoint[] = [];

  constructor(private readonly state: Saveable) {}

  /** The step of the last checkpoint that is not after `step`. */
  stepBefore(step: number): number {
    return this.list[this.indexBefore(step)]?.step ?? 0;
  }

  /** Saves the present state, which is that of `step`. */
  take(step: number): void {
    const index = this.indexBefore(step);
    const previous = this.list[index];
    if (previous?.step === step) return;
    const restoreRest = this.state.save();
    const snapshot = this.store.take(this.state.memories(), previous?.snapshot);
    this.list.splice(index + 1, 0, { step, snapshot, restoreRest });
    while (this.list.length > MOST_CHECKPOINTS || (this.store.bytes > MOST_BYTES && this.list.length > 4)) {
      this.dropLeastUseful(step);
    }
  }

  /** Puts back the last state that is not after `step`. */
  restore(step: number): void {
    const checkpoint = this.list[this.indexBefore(step)];
    if (checkpoint === undefined) return;
    restoreSnapshot(checkpoint.snapshot, this.state.memories());
    checkpoint.restoreRest();
  }

  forgetAfter(step: number): void {
    for (const { snapshot } of this.list.splice(this.indexBefore(step) + 1)) this.store.release(snapshot);
  }

  private indexBefore(step: number): number {
    return this.list.findLastIndex((checkpoint) => checkpoint.step <= step);
  }

  /** Drops the one that leaves the smallest gap for its distance from the present. */
  private dropLeastUseful(now: number): void {
    let least = { index: 1, loss: Infinity };
    this.list.forEach(({ step }, index) => {
      const before = this.list[index - 1];
      if (before === undefined || step === now) return;
      const loss = ((this.list[index + 1]?.step ?? step) - before.step) / Math.abs(now - step);
      if (loss < least.loss) least = { index, loss };
    });
    for (const { snapshot } of this.list.splice(least.index, 1)) this.store.release(snapshot);
  }
}
