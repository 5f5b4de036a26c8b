/** How a CD25 program is laid out, as a Prettier document. Each function takes exactly its node's tokens. */
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type * as Tree from "../syntax/tree.js";
import type { Gap, TokenPrinter } from "./token-printer.js";

const { group, hardline, indent } = builders;

/** `item` starts at its first token: the gap before it is already printed. */
function list<Item>(out: TokenPrinter, items: readonly Item[], first: Gap, later: Gap, item: (item: Item) => Doc): Doc {
  return items.map((each, index) => [
    index > 0 ? out.take("none") : "",
    out.open(index > 0 ? later : first),
    item(each),
  ]);
}

/** Items on one line if they fit, and otherwise one to a line. */
function flowing<Item>(out: TokenPrinter, items: readonly Item[], first: Gap, item: (item: Item) => Doc): Doc {
  return group(indent(list(out, items, first, "breakable", item)));
}

function expression(out: TokenPrinter, node: Tree.PrintItem, gap: Gap = "none"): Doc {
  return [out.open(gap), bareExpression(out, node)];
}

function bareExpression(out: TokenPrinter, node: Tree.PrintItem): Doc {
  switch (node.kind) {
    case "group":
      return [out.take("none"), expression(out, node.inner), out.take("none")];
    case "chain":
      return group([
        expression(out, node.first),
        indent(node.links.map(({ operand }) => [out.take("breakable"), expression(out, operand, "space")])),
      ]);
    case "relation":
      return [
        node.negated ? [out.take("none"), out.open("space")] : "",
        [expression(out, node.left), out.take("space"), expression(out, node.right, "space")],
      ];
    case "variable":
      if (node.index === undefined) return out.take("none");
      return [out.takeMany(2, "none"), expression(out, node.index), out.takeMany(node.field ? 3 : 1, "none")];
    case "call":
      return [
        out.takeMany(2, "none"),
        flowing(out, node.arguments, "none", (each) => expression(out, each)),
        out.take("none"),
      ];
    default:
      return out.take("none");
  }
}

function assignment(out: TokenPrinter, { target, value }: Tree.Assignment): Doc {
  return [expression(out, target), out.take("space"), expression(out, value, "space")];
}

/** The statements, and the keyword that closes them. */
function block(out: TokenPrinter, { statements }: Tree.Block): Doc {
  return [
    indent([statements.map((each) => [out.open("line"), statement(out, each)]), out.comments()]),
    out.take("line"),
  ];
}

function statement(out: TokenPrinter, node: Tree.Statement): Doc {
  const items = (nodes: readonly Tree.PrintItem[]): Doc =>
    flowing(out, nodes, "space", (each) => expression(out, each));
  const opening = (): Doc => [out.take("none"), out.take("space")];
  const initialisers = (loop: Tree.Loop): Doc =>
    flowing(out, loop.initialisers, "none", (each) => assignment(out, each));
  switch (node.kind) {
    case "if":
      return [
        opening(),
        indent(expression(out, node.condition)),
        out.take("none"),
        block(out, node.body),
        node.otherwise ? block(out, node.otherwise) : "",
      ];
    case "for":
      return [
        opening(),
        initialisers(node),
        out.take("none"),
        indent(expression(out, node.condition, "space")),
        out.take("none"),
        block(out, node.body),
      ];
    case "repeat":
      return [
        opening(),
        initialisers(node),
        out.take("none"),
        block(out, node.body),
        expression(out, node.condition, "space"),
        out.take("none"),
      ];
    case "input":
      return [opening(), items(node.targets), out.take("none")];
    case "output":
      return [
        opening(),
        items(node.items),
        out.takeMany(node.line ? Math.min(node.items.length, 1) + 1 : 0, "space"),
        out.take("none"),
      ];
    case "return":
      return [
        out.take("none"),
        node.value ? expression(out, node.value, "space") : out.take("space"),
        out.take("none"),
      ];
    default:
      return [node.kind === "assign" ? assignment(out, node) : expression(out, node), out.take("none")];
  }
}

function declaration(out: TokenPrinter, { constant }: Tree.Declaration): Doc {
  return [out.take("none"), out.takeMany(constant ? 3 : 2, "space")];
}

function declarations(out: TokenPrinter, nodes: readonly Tree.Declaration[]): Doc {
  return indent(list(out, nodes, "line", "line", (each) => declaration(out, each)));
}

function typeDefinition(out: TokenPrinter, node: Tree.TypeDefinition): Doc {
  const opening = [out.take("line"), out.take("space")];
  if (node.kind === "structure")
    return [opening, declarations(out, node.fields), indent(out.comments()), out.take("line")];
  return [
    opening,
    out.take("space"),
    out.take("none"),
    expression(out, node.size),
    out.take("none"),
    out.takeMany(3, "space"),
  ];
}

function body(out: TokenPrinter, node: Tree.FunctionDefinition): Doc {
  const inner = (): Doc => indent(node.functions.map((each) => functionDefinition(out, each)));
  return [declarations(out, node.locals), inner(), out.take("line"), block(out, node.body)];
}

function functionDefinition(out: TokenPrinter, node: Tree.FunctionDefinition): Doc {
  return [
    [out.take("paragraph"), out.take("space"), out.take("none")],
    indent(flowing(out, node.parameters, "none", (each) => declaration(out, each))),
    [out.take("none"), out.takeMany(2, "space")],
    body(out, node),
  ];
}

export function layOut(out: TokenPrinter, { constants, types, arrays, functions, main }: Tree.ProgramTree): Doc {
  const section = (items: readonly unknown[], contents: () => Doc): Doc =>
    items.length > 0 ? [out.take("line"), contents()] : "";
  const constant = ({ value }: Tree.ConstantDefinition): Doc => [
    out.take("none"),
    out.take("space"),
    expression(out, value, "space"),
  ];
  return [
    [out.take("line"), out.take("space")],
    section(constants, () => indent(list(out, constants, "line", "line", constant))),
    section(types, () => indent(types.map((each) => typeDefinition(out, each)))),
    section(arrays, () => declarations(out, arrays)),
    functions.map((each) => functionDefinition(out, each)),
    [
      out.take(constants.length + types.length + arrays.length + functions.length > 0 ? "paragraph" : "line"),
      body(out, main),
    ],
    [out.takeMany(2, "space"), out.comments(), hardline],
  ];
}
