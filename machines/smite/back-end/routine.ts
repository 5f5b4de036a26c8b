/** Writes one routine. SMite is a stack machine, so each item of the Polish string becomes one line of assembly. */
import {
  type ArithmeticOperator,
  type Body,
  isArray,
  type Item,
  type Relation,
  type Routine,
  stackEffect,
  type Variable,
} from "../../../compiler/polish/items.js";
import { showItem } from "../../../compiler/polish/show.js";
import { FAILURES, type Primitive, primitiveOf } from "../../../compiler/tac/primitives.js";
import { boundsTrap, DIVIDE_TRAP, noResultTrap } from "../../kit/back-end/traps.js";
import { failureTrap } from "../../kit/support/index.js";
import { arrayBytes, type FrameLayout, WORD_SIZE } from "./frame.js";
import { stateOf } from "./inspector.js";
import { ARRAYS_START, BYTE_BUFFER, NEW_ARRAY, READ, type Unit, WRITE } from "./unit.js";

const INVERT = "LIT 1 XOR";
const MOST_POPS = 4;

/** Powers come from the support library. */
const ARITHMETIC: Partial<Record<ArithmeticOperator, string>> = {
  "+": "ADD",
  "-": "NEGATE ADD",
  "*": "MUL",
  "/": "DIVMOD POP",
  "%": "DIVMOD LIT 1 SWAP POP",
};

/** Code for each relation, or for its opposite. */
const RELATIONS: Record<Relation, readonly [code: string, opposite: boolean]> = {
  "==": ["EQ", false],
  "!=": ["EQ", true],
  "<": ["LT", false],
  ">=": ["LT", true],
  ">": ["LIT 1 SWAP LT", false],
  "<=": ["LIT 1 SWAP LT", true],
};

const PRIMITIVES: Record<Exclude<Primitive, keyof typeof FAILURES>, string> = {
  put_byte: `LIT ${BYTE_BUFFER} STOREB LIT ${BYTE_BUFFER} LIT 1 ${WRITE}`,
  // READ gives 1, or 0 at the end; one less than that is a mask of no bits, or of all.
  get_byte: `LIT ${BYTE_BUFFER} LIT 1 ${READ} LIT -1 ADD LIT ${BYTE_BUFFER} LOADB OR`,
  bit_and: "AND",
  bit_or: "OR",
  shift_left: "LSHIFT",
  shift_right: "ARSHIFT",
  // A real is one word.
  real_word: "POP",
  real_from_words: "",
};

function isFailure(primitive: Primitive): primitive is keyof typeof FAILURES {
  return primitive in FAILURES;
}

function realLiteral(value: number): string {
  return `LIT 0x${new BigUint64Array(Float64Array.of(value).buffer)[0]!.toString(16)}`;
}

function plus(amount: number): string {
  return amount === 0 ? "" : ` LIT ${amount} ADD`;
}

export class RoutineWriter {
  private readonly frame: FrameLayout;
  /** The items on the stack from slot 0 up, before the Polish item at hand. */
  private height = 0;
  /** The Polish string's own stack. The address of a scalar is known now, so it takes no item when the program runs. */
  private readonly operands: (Variable | undefined)[] = [];
  /** Whether the flag on top is the opposite of what the Polish string has. */
  private opposite = false;

  constructor(
    private readonly unit: Unit,
    private readonly body: Body,
    private readonly isMain: boolean,
  ) {
    this.frame = unit.frames.get(body.routine)!;
  }

  write(): void {
    const { unit, body, operands } = this;
    const { writer, support } = unit;
    const { routine, items } = body;
    const isSupport = support.owns(routine);
    writer.at({});
    writer.line();
    const names = routine.parameters.map(({ name }) => `${name} `).join("") + (routine.parent ? "link " : "");
    const effect = `( ${names}return -- ${routine.result === "void" ? "" : "result "})`;
    writer.line(
      `${unit.labels.of(routine)}:`,
      this.isMain ? undefined : `${effect}${isSupport ? " from the support library" : ""}`,
    );
    if (!isSupport) writer.atEntry(routine);
    for (const local of routine.locals) {
      unit.emit(isArray(local) ? `LIT ${arrayBytes(local.type)} LIT ${NEW_ARRAY} CALL` : "LIT 0", local.name);
    }
    this.height = this.frame.returnSlot + (this.isMain ? 0 : 1) + routine.locals.length;

    items.forEach((item, index) => {
      if (!isSupport) writer.atItem(body, index);
      this.writeItem(item, items[index - 1], items[index + 1]);
      const [pops, pushes] = stackEffect(item);
      for (let count = 0; count < pops; count++) if (operands.pop() === undefined) this.height--;
      if (item.kind === "address") operands.push(item.variable);
      else for (let count = 0; count < pushes; count++, this.height++) operands.push(undefined);
    });
  }

  private writeItem(item: Item, previous: Item | undefined, next: Item | undefined): void {
    const { unit } = this;
    const remark = showItem(item);
    const primitive = item.kind === "call" ? primitiveOf(item.routine) : undefined;
    if (item.kind === "label") unit.writer.line(`${this.label(item.label)}:`);
    else if (item.kind === "noResult") unit.trap(noResultTrap(this.body.routine));
    else if (primitive !== undefined && isFailure(primitive))
      unit.trap(failureTrap(FAILURES[primitive], 8 * WORD_SIZE));
    else if (item.kind === "element") {
      const { array, field } = item;
      // Dividing the index by the result of its test leaves it as it is, or faults.
      unit.emit(`LIT 0 DUP LIT ${array.length} ULT UDIVMOD POP`, "bounds fault unless in range", (_, processor) => {
        const state = stateOf(processor);
        return boundsTrap(array, state.signed(state.item(state.registers.depth - 2)));
      });
      unit.emit(`LIT ${array.fields.length * WORD_SIZE} MUL ADD${plus(field.index * WORD_SIZE)}`, remark);
    } else if (item.kind !== "float" || previous?.kind !== "integer") {
      const standIn = unit.support.standIn(item);
      const code = primitive ? PRIMITIVES[primitive] : standIn ? this.call(standIn) : this.code(item, next);
      if (code !== "") unit.emit(code, remark, item.kind === "arithmetic" ? () => DIVIDE_TRAP : undefined);
    }
  }

  private code(item: Item, next: Item | undefined): string {
    switch (item.kind) {
      case "integer":
        return next?.kind === "float" ? realLiteral(Number(item.value)) : `LIT ${item.value}`;
      case "real":
        return realLiteral(item.value);
      case "boolean":
        return `LIT ${Number(item.value)}`;
      case "value":
      case "array":
        return item.variable.owner
          ? `${this.distanceTo(item.variable)} DUP`
          : `LIT ${this.unit.labels.of(item.variable)}`;
      case "duplicate":
        return "LIT 0 DUP";
      case "load":
        return "LOAD";
      case "store": {
        const scalar = this.operands.at(-2);
        return scalar === undefined ? "LIT 1 SWAP STORE" : `${this.distanceTo(scalar)} SWAP POP`;
      }
      case "arithmetic":
        return ARITHMETIC[item.operator]!;
      case "compare": {
        const [code, opposite] = RELATIONS[item.operator];
        this.opposite = opposite && next?.kind === "branch";
        return opposite && !this.opposite ? `${code} ${INVERT}` : code;
      }
      case "logic":
        return item.operator.toUpperCase();
      case "not":
        return INVERT;
      case "jump":
        return `LIT ${this.label(item.label)} BRANCH`;
      case "branch": {
        const invert = item.when !== this.opposite;
        this.opposite = false;
        return `${invert ? `${INVERT} ` : ""}LIT ${this.label(item.label)} BRANCHZ`;
      }
      case "call":
        return this.call(item.routine);
      case "return":
        return this.isMain ? "HALT" : this.leave(item.type !== "void");
      case "halt":
        return "HALT";
      case "text":
      case "newline": {
        const text = item.kind === "text" ? item.text : "\n";
        return `LIT ${this.unit.textLabel(text)} LIT ${new TextEncoder().encode(text).length} ${WRITE}`;
      }
      default:
        return "";
    }
  }

  /** The support library numbers its labels apart from the program. */
  private label(number: number): string {
    return `${this.unit.support.owns(this.body.routine) ? "_S" : "_L"}${number}`;
  }

  /** Pushes how far below the top a variable is, for DUP or SWAP. */
  private distanceTo(variable: Variable): string {
    const owner = variable.owner!;
    return this.distanceToSlot(owner, this.unit.frames.get(owner)!.slots.get(variable)!);
  }

  private distanceToSlot(owner: Routine, slot: number): string {
    if (owner === this.body.routine) return `LIT ${this.height - 1 - slot}`;
    return `${this.linkTo(owner)} NEGATE GET_STACK_DEPTH ADD${plus(-slot - 2)}`;
  }

  /** Pushes the static link to this routine's frame, or to that of one around it. */
  private linkTo(outer: Routine): string {
    let inner = this.body.routine;
    if (inner === outer) return `GET_STACK_DEPTH${plus(-this.height)}`;
    while (inner.parent !== outer) inner = inner.parent!;
    return `${this.distanceToSlot(inner, this.unit.frames.get(inner)!.linkSlot)} DUP`;
  }

  private call(routine: Routine): string {
    return `${routine.parent ? `${this.linkTo(routine.parent)} ` : ""}LIT ${this.unit.labels.of(routine)} CALL`;
  }

  /** Leaves only the result, if there is one, and the return address above it. */
  private leave(hasResult: boolean): string {
    const { arrayBytes: ownArrays, returnSlot } = this.frame;
    const code = ownArrays === 0 ? [] : [`LIT ${ARRAYS_START} LOAD${plus(ownArrays)} LIT ${ARRAYS_START} STORE`];
    let top = this.height - 1;
    const wanted = Number(hasResult);
    const returnAt = hasResult && returnSlot === 0 ? top : returnSlot;
    if (hasResult) code.push(`LIT ${top} SWAP`);
    if (returnAt !== wanted) {
      if (returnAt !== top) code.push(`LIT ${top++ - returnAt} DUP`);
      code.push(`LIT ${top - wanted} SWAP`);
    }
    const spare = top - wanted;
    if (spare > MOST_POPS) code.push(`GET_STACK_DEPTH${plus(-spare)} SET_STACK_DEPTH`);
    else code.push(...new Array<string>(spare).fill("POP"));
    return [...code, "BRANCH"].join(" ");
  }
}
