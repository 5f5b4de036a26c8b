/** Copies of a processor's large arrays, which share every page that has not changed between them. */

const PAGE_BYTES = 1 << 13;

interface Page {
  readonly bytes: Uint8Array;
  /** How many snapshots hold it. */
  holders: number;
}

/** A page of zeros is left out. */
export type Snapshot = ReadonlyMap<ArrayBufferView, readonly (Page | undefined)[]>;

function pageOf({ buffer, byteOffset, byteLength }: ArrayBufferView, index: number): Uint8Array {
  const start = index * PAGE_BYTES;
  return new Uint8Array(buffer, byteOffset + start, Math.min(PAGE_BYTES, byteLength - start));
}

function pageCount(memory: ArrayBufferView): number {
  return Math.ceil(memory.byteLength / PAGE_BYTES);
}

/** Whether `copy` starts with the bytes of `live`. It compares four at a time where alignment allows. */
function matches(live: Uint8Array, copy: Uint8Array): boolean {
  if (live.byteOffset % 4 !== 0 || live.length % 4 !== 0) return live.every((byte, index) => byte === copy[index]);
  const count = live.length >> 2;
  const liveWords = new Int32Array(live.buffer, live.byteOffset, count);
  const copyWords = new Int32Array(copy.buffer, 0, count);
  for (let index = 0; index < count; index++) if (liveWords[index] !== copyWords[index]) return false;
  return true;
}

/** Most pages are, and every step back asks it of them all, so this looks at eight words at a time. */
function isBlank(live: Uint8Array): boolean {
  if (live.byteOffset % 4 !== 0 || live.length < PAGE_BYTES) return live.every((byte) => byte === 0);
  const words = new Int32Array(live.buffer, live.byteOffset, PAGE_BYTES / 4);
  for (let at = 0; at < PAGE_BYTES / 4; at += 8) {
    const low = (words[at] ?? 0) | (words[at + 1] ?? 0) | (words[at + 2] ?? 0) | (words[at + 3] ?? 0);
    const high = (words[at + 4] ?? 0) | (words[at + 5] ?? 0) | (words[at + 6] ?? 0) | (words[at + 7] ?? 0);
    if ((low | high) !== 0) return false;
  }
  return true;
}

export class SnapshotStore {
  /** The size of all pages that some snapshot still holds. */
  bytes = 0;

  /** `like` is an earlier snapshot that is likely to have most pages in common with this one. */
  take(memories: readonly ArrayBufferView[], like: Snapshot | undefined): Snapshot {
    const snapshot = new Map<ArrayBufferView, (Page | undefined)[]>();
    for (const memory of new Set(memories)) {
      const earlier = like?.get(memory);
      const pages = Array.from({ length: pageCount(memory) }, (_, index) => {
        const live = pageOf(memory, index);
        let page = earlier?.[index];
        if (page === undefined ? !isBlank(live) : !matches(live, page.bytes)) {
          page = { bytes: live.slice(), holders: 0 };
          this.bytes += live.length;
        }
        if (page !== undefined) page.holders++;
        return page;
      });
      snapshot.set(memory, pages);
    }
    return snapshot;
  }

  release(snapshot: Snapshot): void {
    for (const pages of snapshot.values()) {
      for (const page of pages) if (page !== undefined && --page.holders === 0) this.bytes -= page.bytes.length;
    }
  }
}

/** Any of `memories` that the processor has allocated since the snapshot goes back to zeros. */
export function restoreSnapshot(snapshot: Snapshot, memories: readonly ArrayBufferView[]): void {
  for (const memory of new Set([...snapshot.keys(), ...memories])) {
    const pages = snapshot.get(memory);
    for (let index = 0; index < pageCount(memory); index++) {
      const live = pageOf(memory, index);
      const page = pages?.[index];
      if (page !== undefined) live.set(page.bytes);
      // Reading costs nothing where writing would make the host commit memory that the program never touched.
      else if (!isBlank(live)) live.fill(0);
    }
  }
}
