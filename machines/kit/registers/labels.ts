import type { RegisterMachine } from "./machine.js";

/** Hands out the labels of one program: legal for the machine's assembler, and different even if case is ignored. */
export class Labels {
  private readonly taken = new Set<string>();
  /** For each stem, the last number that was put after it. */
  private readonly serials = new Map<string, number>();
  private readonly owned = new Map<object, string>();

  constructor(private readonly machine: Pick<RegisterMachine, "labelFor" | "longestLabel">) {}

  /** With no name: L1, L2 and so on. */
  fresh(name?: string): string {
    const stem = name === undefined ? "L" : (this.machine.labelFor?.(name) ?? name);
    const longest = this.machine.longestLabel ?? Infinity;
    const key = stem.slice(0, longest).toLowerCase();
    let label = stem.slice(0, longest);
    for (let bare = name !== undefined; !bare || this.taken.has(label.toLowerCase()); bare = true) {
      const serial = (this.serials.get(key) ?? 0) + 1;
      this.serials.set(key, serial);
      const suffix = name === undefined ? String(serial) : `_${serial + 1}`;
      label = stem.slice(0, longest - suffix.length) + suffix;
    }
    this.taken.add(label.toLowerCase());
    return label;
  }

  /** The same label every time, for a routine or a global. */
  of(owner: { readonly name: string }): string {
    const label = this.owned.get(owner) ?? this.fresh(owner.name);
    this.owned.set(owner, label);
    return label;
  }
}
