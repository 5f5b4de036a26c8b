/** Our syntax tree in the course's terms: its node names, with binary operators and lists that nest to the right. */
import type * as Tree from "../syntax/tree.js";
import { textOf } from "../text/source.js";

export interface CourseNode {
  readonly name: string;
  /** Its identifier or literal. */
  readonly text?: string | undefined;
  readonly children: readonly CourseNode[];
  /** Whether it only joins an item to the rest of a list. */
  readonly list?: boolean;
}

const OPERATOR_NODES = {
  ...{
    "+": "NADD",
    "-": "NSUB",
    "*": "NMUL",
    "/": "NDIV",
    "%": "NMOD",
    "^": "NPOW",
    and: "NAND",
    or: "NOR",
    xor: "NXOR",
  },
  ...{ "==": "NEQL", "!=": "NNEQ", ">": "NGRT", "<": "NLSS", "<=": "NLEQ", ">=": "NGEQ" },
  ...{ "=": "NASGN", "+=": "NPLEQ", "-=": "NMNEQ", "*=": "NSTEA", "/=": "NDVEQ" },
};

function node(name: string, text?: string, ...children: (CourseNode | undefined)[]): CourseNode {
  return { name, text, children: children.filter((child) => child !== undefined) };
}

function parent(name: string, ...children: (CourseNode | undefined)[]): CourseNode {
  return node(name, undefined, ...children);
}

/** A list of one item has no list node. */
function list<Item>(name: string, items: readonly Item[], convert: (item: Item) => CourseNode): CourseNode | undefined {
  return items.reduceRight<CourseNode | undefined>(
    (rest, item) => (rest === undefined ? convert(item) : { name, children: [convert(item), rest], list: true }),
    undefined,
  );
}

function expressionNode(expression: Tree.PrintItem): CourseNode {
  switch (expression.kind) {
    case "integer":
      return node("NILIT", textOf(expression.span));
    case "real":
      return node("NFLIT", textOf(expression.span));
    case "string":
      return node("NSTRG", textOf(expression.span));
    case "boolean":
      return node(expression.value ? "NTRUE" : "NFALS");
    case "group":
      return expressionNode(expression.inner);
    case "variable": {
      const { name, index, field } = expression;
      if (index === undefined) return node("NSIMV", name.text);
      return node(field ? "NARRV" : "NAELT", name.text, expressionNode(index), field && node("NSIMV", field.text));
    }
    case "call":
      return node("NFCALL", expression.name.text, list("NEXPL", expression.arguments, expressionNode));
    case "relation": {
      const [left, right] = [expressionNode(expression.left), expressionNode(expression.right)];
      const name = OPERATOR_NODES[expression.operator];
      return expression.negated ? parent("NNOT", left, node(name), right) : parent(name, left, right);
    }
    case "chain":
      return expression.links.reduce((left, { operator, operand }) => {
        const [name, right] = [OPERATOR_NODES[operator], expressionNode(operand)];
        return /^[a-z]/.test(operator) ? parent("NBOOL", left, node(name), right) : parent(name, left, right);
      }, expressionNode(expression.first));
    case "broken":
      return node("NUNDEF");
  }
}

function blockNode({ statements }: Tree.Block): CourseNode | undefined {
  return list("NSTATS", statements, statementNode);
}

function statementNode(statement: Tree.Statement): CourseNode {
  switch (statement.kind) {
    case "assign":
      return parent(
        OPERATOR_NODES[statement.operator],
        expressionNode(statement.target),
        expressionNode(statement.value),
      );
    case "call":
      return { ...expressionNode(statement), name: "NCALL" };
    case "if": {
      const { condition, body, otherwise } = statement;
      return parent(
        otherwise ? "NIFTE" : "NIFTH",
        expressionNode(condition),
        blockNode(body),
        otherwise && blockNode(otherwise),
      );
    }
    case "for":
    case "repeat": {
      const initialisers = list("NASGNS", statement.initialisers, statementNode);
      const [condition, body] = [expressionNode(statement.condition), blockNode(statement.body)];
      return statement.kind === "for"
        ? parent("NFORL", initialisers, condition, body)
        : parent("NREPT", initialisers, body, condition);
    }
    case "input":
      return parent("NINPUT", list("NVLIST", statement.targets, expressionNode));
    case "output":
      return parent(statement.line ? "NOUTL" : "NOUTP", list("NPRLST", statement.items, expressionNode));
    case "return":
      return parent("NRETN", statement.value && expressionNode(statement.value));
    case "broken":
      return node("NUNDEF");
  }
}

function declarationNode({ name, type }: Tree.Declaration): CourseNode {
  return node(typeof type === "string" ? "NSDECL" : "NARRD", name.text);
}

function parameterNode(parameter: Tree.Declaration): CourseNode {
  return parent(
    typeof parameter.type === "string" ? "NSIMP" : parameter.constant ? "NARRC" : "NARRP",
    declarationNode(parameter),
  );
}

function typeNode(type: Tree.TypeDefinition): CourseNode {
  if (type.kind === "array") return node("NATYPE", type.name.text, expressionNode(type.size));
  return node("NRTYPE", type.name.text, list("NFLIST", type.fields, declarationNode));
}

/** The course's grammar gives every function an `NFUNCS`, the last one too. */
function functionsNode(functions: readonly Tree.FunctionDefinition[]): CourseNode | undefined {
  return functions.reduceRight<CourseNode | undefined>((rest, { name, parameters, locals, functions: inner, body }) => {
    const heads = [list("NPLIST", parameters, parameterNode), list("NDLIST", locals, declarationNode)];
    return {
      ...parent("NFUNCS", node("NFUND", name.text, ...heads, functionsNode(inner), blockNode(body)), rest),
      list: true,
    };
  }, undefined);
}

export function programNode({ name, constants, types, arrays, functions, main }: Tree.ProgramTree): CourseNode {
  const globals = parent(
    "NGLOB",
    list("NILIST", constants, (constant) => node("NINIT", constant.name.text, expressionNode(constant.value))),
    list("NTYPEL", types, typeNode),
    list("NALIST", arrays, declarationNode),
  );
  const mainNode = parent("NMAIN", list("NSDLST", main.locals, declarationNode), blockNode(main.body));
  return node("NPROG", name.text, globals, functionsNode(functions), mainNode);
}
