/** MARS's three memory configurations. Addresses are unsigned. */
import { UsageError } from "../../runtime/fault.js";

/** An access belongs to a region if its first byte lies from `first` to `last`. */
export interface Region {
  readonly first: number;
  readonly last: number;
}

export interface Layout {
  /** Every address fits in an instruction's 16 bits. */
  readonly compact: boolean;
  readonly text: Region;
  readonly kernelText: Region;
  readonly data: Region;
  readonly stack: Region;
  readonly kernelData: Region;
  readonly devices: Region;
  readonly externBase: number;
  readonly globalPointer: number;
  readonly dataBase: number;
  readonly heapBase: number;
  readonly stackPointer: number;
  readonly handler: number;
}

const region = (first: number, last: number): Region => ({ first, last });

const COMPACT = {
  compact: true,
  kernelText: region(0x4000, 0x4ffb),
  kernelData: region(0x5000, 0x7efe),
  devices: region(0x7f00, 0x7ffe),
  externBase: 0x1000,
  globalPointer: 0x1800,
  handler: 0x4180,
};

export const LAYOUTS: ReadonlyMap<string, Layout> = new Map(
  Object.entries({
    Default: {
      compact: false,
      text: region(0x00400000, 0x007fffff),
      kernelText: region(0x80000000, 0x803fffff),
      data: region(0x10000000, 0x103fffff),
      stack: region(0x7fbffffd, 0x7ffffffc),
      kernelData: region(0x90000000, 0x903fffff),
      devices: region(0xffff0000, 0xfffffffe),
      externBase: 0x10000000,
      globalPointer: 0x10008000,
      dataBase: 0x10010000,
      heapBase: 0x10040000,
      stackPointer: 0x7fffeffc,
      handler: 0x80000180,
    },
    CompactDataAtZero: {
      ...COMPACT,
      text: region(0x3000, 0x3ffb),
      data: region(0, 0x2ffe),
      stack: region(0x2001, 0x2ffc),
      dataBase: 0,
      heapBase: 0x2000,
      stackPointer: 0x2ffc,
    },
    CompactTextAtZero: {
      ...COMPACT,
      text: region(0, 0xffb),
      data: region(0x1000, 0x3ffe),
      stack: region(0x3001, 0x3ffc),
      dataBase: 0x2000,
      heapBase: 0x3000,
      stackPointer: 0x3ffc,
    },
  }),
);

export function layoutNamed(name: string): Layout {
  const layout = LAYOUTS.get(name);
  if (layout !== undefined) return layout;
  throw new UsageError(`there is no memory configuration '${name}'; choose from ${[...LAYOUTS.keys()].join(", ")}`);
}

export function within({ first, last }: Region, address: number): boolean {
  return address >= first && address <= last;
}

export function isText(layout: Layout, address: number): boolean {
  return within(layout.text, address) || within(layout.kernelText, address);
}

/** In the compact configurations the stack lies inside the data, so the order matters. */
export function dataRegions({ data, stack, kernelData, devices }: Layout): Region[] {
  return [data, stack, kernelData, devices];
}

/** `0x` and eight digits, as MARS writes every address and word. */
export function hexWord(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, "0")}`;
}
