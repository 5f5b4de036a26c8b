/** The machine has no overflow flag, so checked arithmetic is done by these. Each takes A and X, and returns A. */
import { DIVIDE_TRAP, overflowTrap } from "../../kit/back-end/traps.js";
import type { Context } from "../../kit/registers/machine.js";
import { format, type Operands } from "./operands.js";

export const OVERFLOW = overflowTrap(24);
export const [SMALLEST, LARGEST] = [-(2 ** 23), 2 ** 23 - 1];
export const CONSOLE = { input: "#0", output: "#1" };

export type Subroutine = "add" | "subtract" | "multiply" | "divide" | "remainder" | "print_text";

interface Tools {
  readonly operands: Operands;
  readonly emit: Operands["emit"];
  /** A label of the subroutine's own, by name. */
  readonly local: (name: string) => string;
  readonly label: (name: string) => void;
  /** The label of a constant that is placed after the subroutine. */
  readonly constant: (name: string, directive: "WORD" | "FLOT", value: number) => string;
  readonly overflow: () => string;
}

const BODIES: Record<Subroutine, { readonly about: string; readonly write: (tools: Tools) => void }> = {
  add: {
    about: "A + X. The sum is less than X exactly when A is negative, unless it has overflowed.",
    write({ emit, local, label, overflow }) {
      emit("COMP", "#0");
      emit("ADDR", "X,A");
      emit("JLT", local("negative"));
      emit("COMPR", "A,X");
      emit("JLT", overflow());
      emit("RSUB");
      label("negative");
      emit("COMPR", "A,X");
      emit("JGT", overflow());
      emit("RSUB");
    },
  },
  subtract: {
    about: "A - X. The difference is negative exactly when A is less than X, unless it has overflowed.",
    write({ emit, local, label, overflow }) {
      emit("COMPR", "A,X");
      emit("SUBR", "X,A");
      emit("JLT", local("less"));
      emit("COMP", "#0");
      emit("JLT", overflow());
      emit("RSUB");
      label("less");
      emit("COMP", "#0");
      emit("JGT", overflow());
      emit("JEQ", overflow());
      emit("RSUB");
    },
  },
  multiply: {
    about: "A * X. It is worked out in F, where a product that is too large can be seen.",
    write({ operands, emit, constant, overflow }) {
      emit("FLOAT");
      emit("STF", operands.cell("operand"));
      emit("RMO", "X,A");
      emit("FLOAT");
      emit("MULF", operands.cell("operand"));
      emit("COMPF", constant("largest", "FLOT", LARGEST));
      emit("JGT", overflow());
      emit("COMPF", constant("smallest", "FLOT", SMALLEST));
      emit("JLT", overflow());
      emit("FIX");
      emit("RSUB");
    },
  },
  divide: {
    about: `A / X. Only ${SMALLEST} / -1 overflows.`,
    write({ operands, emit, local, label, constant, overflow }) {
      emit("STX", operands.cell("operand"));
      emit("COMP", constant("smallest", "WORD", SMALLEST));
      emit("JGT", local("safe"));
      emit("TIX", "#0");
      emit("JEQ", overflow());
      label("safe");
      emit("DIV", operands.cell("operand"), undefined, () => DIVIDE_TRAP);
      emit("RSUB");
    },
  },
  remainder: {
    about: "A % X, with the sign of A.",
    write({ operands, emit }) {
      emit("STX", operands.cell("operand"));
      emit("RMO", "A,X");
      emit("DIV", operands.cell("operand"), undefined, () => DIVIDE_TRAP);
      emit("MUL", operands.cell("operand"));
      emit("SUBR", "A,X");
      emit("RMO", "X,A");
      emit("RSUB");
    },
  },
  print_text: {
    about: "Prints the bytes from address X up to a zero.",
    write({ emit, local, label }) {
      emit("CLEAR", "A");
      label("next");
      emit("LDCH", "0,X");
      emit("COMP", "#0");
      emit("JEQ", local("done"));
      emit("WD", CONSOLE.output);
      emit("TIXR", "X");
      emit("J", local("next"));
      label("done");
      emit("RSUB");
    },
  },
};

/** Writes those that are in use. */
export function writeSubroutines(context: Context, operands: Operands, used: ReadonlyMap<Subroutine, string>): void {
  let overflowLabel: string | undefined;
  const overflow = (): string => (overflowLabel ??= context.newLabel("overflow"));
  for (const [name, entry] of used) {
    const locals = new Map<string, string>();
    const local = (part: string): string => {
      const label = locals.get(part) ?? context.newLabel(`${name}_${part}`);
      locals.set(part, label);
      return label;
    };
    const constants: string[] = [];
    const constant: Tools["constant"] = (part, directive, value) => {
      constants.push(`${local(part)} ${format(directive, String(value))}`);
      return local(part);
    };
    context.writer.line();
    context.writer.comment(BODIES[name].about);
    operands.label(entry);
    BODIES[name].write({
      operands,
      emit: operands.emit,
      local,
      label: (part) => operands.label(local(part)),
      constant,
      overflow,
    });
    for (const line of constants) context.writer.line(line);
  }
  if (overflowLabel === undefined) return;
  operands.label(overflowLabel);
  operands.trap(OVERFLOW);
}
