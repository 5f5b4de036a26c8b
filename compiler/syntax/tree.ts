/** The syntax tree: a program as it was written, with nothing yet known about its names. */
import type { ArithmeticOperator, LogicOperator, Relation, ScalarType } from "../polish/items.js";
import type { Span } from "../text/source.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** `x`, `a[i]` or `a[i].f`. */
export interface VariableUse {
  readonly kind: "variable";
  readonly name: Name;
  readonly index: Expression | undefined;
  readonly field: Name | undefined;
  readonly span: Span;
}

export interface Call {
  readonly kind: "call";
  readonly name: Name;
  readonly arguments: readonly Expression[];
  readonly span: Span;
}

export interface Link {
  readonly operator: ArithmeticOperator | LogicOperator;
  readonly operand: Expression;
}

/** What the parser could not read, and has reported. */
export interface Broken {
  readonly kind: "broken";
  readonly span: Span;
}

export type Expression =
  | { readonly kind: "integer"; readonly value: bigint; readonly span: Span }
  | { readonly kind: "real"; readonly value: number; readonly span: Span }
  | { readonly kind: "boolean"; readonly value: boolean; readonly span: Span }
  | { readonly kind: "group"; readonly inner: Expression; readonly span: Span }
  /** Operators of one level, applied from the left. A list, so that a sum of 10,000 terms is not 10,000 deep. */
  | { readonly kind: "chain"; readonly first: Expression; readonly links: readonly Link[]; readonly span: Span }
  | {
      readonly kind: "relation";
      /** Whether `not` stands before it. */
      readonly negated: boolean;
      readonly left: Expression;
      readonly operator: Relation;
      readonly right: Expression;
      readonly span: Span;
    }
  | VariableUse
  | Call
  | Broken;

export interface Assignment {
  readonly kind: "assign";
  readonly target: VariableUse;
  readonly operator: "=" | "+=" | "-=" | "*=" | "/=";
  readonly value: Expression;
  readonly span: Span;
}

export type PrintItem = Expression | { readonly kind: "string"; readonly text: string; readonly span: Span };

export interface Block {
  readonly statements: readonly Statement[];
  /** The `end`, `else` or `until` that closes it. */
  readonly closer: Span;
}

export interface Loop {
  readonly kind: "for" | "repeat";
  readonly initialisers: readonly Assignment[];
  readonly condition: Expression;
  readonly body: Block;
  readonly span: Span;
}

export type Statement =
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly body: Block;
      readonly otherwise: Block | undefined;
      readonly span: Span;
    }
  | { readonly kind: "input"; readonly targets: readonly VariableUse[]; readonly span: Span }
  | {
      readonly kind: "output";
      readonly items: readonly PrintItem[];
      readonly line: Span | undefined;
      readonly span: Span;
    }
  /** No value is `return void`. */
  | { readonly kind: "return"; readonly value: Expression | undefined; readonly span: Span }
  | Loop
  | Assignment
  | Call
  | Broken;

/** `x : integer`, `a : Vector` or `const a : Vector`. */
export interface Declaration {
  readonly name: Name;
  readonly type: ScalarType | Name;
  readonly constant: boolean;
  readonly span: Span;
}

export interface ConstantDefinition {
  readonly name: Name;
  readonly value: Expression;
  readonly span: Span;
}

export type TypeDefinition =
  | { readonly kind: "structure"; readonly name: Name; readonly fields: readonly Declaration[]; readonly span: Span }
  | {
      readonly kind: "array";
      readonly name: Name;
      readonly size: Expression;
      readonly element: Name;
      readonly span: Span;
    };

/** A function, or `main`. */
export interface FunctionDefinition {
  readonly name: Name;
  readonly parameters: readonly Declaration[];
  readonly result: ScalarType | "void";
  readonly locals: readonly Declaration[];
  /** Only in the nested dialect. */
  readonly functions: readonly FunctionDefinition[];
  readonly body: Block;
  /** From `func` to the result's type. */
  readonly header: Span;
  /** Which part, if any, had a syntax error and so may be missing something. */
  readonly damage: "header" | "body" | undefined;
  readonly span: Span;
}

export interface ProgramTree {
  readonly name: Name;
  readonly constants: readonly ConstantDefinition[];
  readonly types: readonly TypeDefinition[];
  readonly arrays: readonly Declaration[];
  readonly functions: readonly FunctionDefinition[];
  readonly main: FunctionDefinition;
  readonly closingName: Name;
  /** Names in text that the parser skipped, where they may have been declared. */
  readonly skippedNames: ReadonlySet<string>;
  readonly span: Span;
}
