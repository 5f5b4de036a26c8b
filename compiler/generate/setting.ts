/** What the generator knows at one place in the program that it is writing. */
import type { ArrayType, ScalarType } from "../polish/items.js";
import type { Feature } from "./features.js";
import type { Random } from "./random.js";

export interface Named<Type extends ScalarType | ArrayType = ScalarType | ArrayType> {
  readonly name: string;
  readonly type: Type;
  readonly writable: boolean;
  /** For a loop's counter: it runs from 0 to one less than this. */
  readonly below?: number;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Named[];
  readonly result: ScalarType | "void";
  /** Whether its first parameter counts down to end a recursion. */
  readonly recursive: boolean;
}

export interface Callee extends Signature {
  /** Inside a recursion, the count to pass on. */
  readonly countdown?: string;
}

export interface Setting {
  readonly random: Random;
  readonly uses: (feature: Feature) => boolean;
  readonly fresh: (stem: string) => string;
  readonly names: readonly Named[];
  readonly callees: readonly Callee[];
  readonly result: ScalarType | "void" | "main";
  /** Whether code here must have no effect but its result, so that the order of evaluation cannot matter. */
  readonly pure: boolean;
  /** The routine's loop counters, which loops add to. */
  readonly counters: string[];
}

export function scalarTypes({ uses }: Pick<Setting, "uses">): ScalarType[] {
  return [
    "integer",
    "integer",
    ...(uses("reals") ? ["real" as const] : []),
    ...(uses("booleans") ? ["boolean" as const] : []),
  ];
}

export function scalarsOf({ names }: Setting, type: ScalarType): Named[] {
  return names.filter((each) => each.type === type);
}

export function arraysOf({ names }: Setting): Named<ArrayType>[] {
  return names.filter((each): each is Named<ArrayType> => typeof each.type !== "string");
}

/** Tries choices, more often those of greater weight, until one gives something. The last must always do so. */
export function choose<Result>(
  random: Random,
  ...choices: readonly (readonly [weight: number | boolean, make: () => Result | undefined])[]
): Result {
  for (;;) {
    let ticket = random.between(
      1,
      choices.reduce((sum, [weight]) => sum + Number(weight), 0),
    );
    const made = choices.find(([weight]) => (ticket -= Number(weight)) <= 0)?.[1]();
    if (made !== undefined) return made;
  }
}

export function pickIfAny<Item>(random: Random, items: readonly Item[]): Item | undefined {
  return items.length === 0 ? undefined : random.pick(items);
}
