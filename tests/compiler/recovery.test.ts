// Damages one token of a good program at a time, and holds the parser against a plain recogniser of the grammar.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { frontEnd } from "../../compiler/front-end.js";
import { createRandom } from "../../compiler/generate/random.js";
import { scan } from "../../compiler/syntax/lexer.js";
import { SPELLINGS } from "../../compiler/syntax/tokens.js";
import { createSource } from "../../compiler/text/source.js";

// A parser takes the words and a place, and gives the place after what it matched, or -1.
const first =
  (...choices) =>
  (words, at) =>
    choices.reduce((end, each) => (end >= 0 ? end : parserOf(each)(words, at)), -1);
const all =
  (...parts) =>
  (words, at) =>
    parts.reduce((end, each) => (end < 0 ? end : parserOf(each)(words, end)), at);
const maybe = (...parts) => first(all(...parts), all());
const many =
  (...parts) =>
  (words, at) => {
    const end = all(...parts)(words, at);
    return end < 0 ? at : many(...parts)(words, end);
  };
const list = (item, separator = ",") => all(item, many(separator, item));
const oneOf = (text) => first(...text.split(" "));
const parserOf = (part) =>
  typeof part === "function" ? part : (RULES[part] ?? ((words, at) => (words[at] === part ? at + 1 : -1)));

const RULES = {
  program: all(
    "CD25",
    "TIDEN",
    maybe("constants", list(all("TIDEN", "is", "expr"))),
    maybe("types", "type", many("type")),
    maybe("arrays", list("arrayDecl")),
    many("function"),
    "main",
    list("scalarDecl"),
    "body",
    "CD25",
    "TIDEN",
  ),
  type: all("TIDEN", "is", first(list("scalarDecl"), all("array", "[", "expr", "]", "of", "TIDEN")), "end"),
  scalarDecl: all("TIDEN", ":", oneOf("integer real boolean")),
  arrayDecl: all("TIDEN", ":", "TIDEN"),
  function: all(
    "func",
    "TIDEN",
    "(",
    maybe(list(first("scalarDecl", all(maybe("const"), "arrayDecl")))),
    ")",
    ":",
    oneOf("integer real boolean void"),
    maybe(list(oneOf("scalarDecl arrayDecl"))),
    "body",
  ),
  body: all("begin", "stats", "end"),
  stats: all("stat", many("stat")),
  stat: first(
    all("for", "(", maybe(list("assign")), ";", "bool", ")", "stats", "end"),
    all("if", "(", "bool", ")", "stats", maybe("else", "stats"), "end"),
    all("repeat", "(", maybe(list("assign")), ")", "stats", "until", "bool", ";"),
    all("In", ">>", list("var"), ";"),
    all("Out", "<<", first("Line", all(list(oneOf("expr TSTRG")), maybe("<<", "Line"))), ";"),
    all(first("assign", "call", all("return", oneOf("void expr"))), ";"),
  ),
  assign: all("var", oneOf("= += -= *= /="), "bool"),
  var: all("TIDEN", maybe("[", "expr", "]", maybe(".", "TIDEN"))),
  call: all("TIDEN", "(", maybe(list("bool")), ")"),
  bool: list(first(all("not", "expr", "relop", "expr"), all("expr", maybe("relop", "expr"))), oneOf("and or xor")),
  relop: oneOf("== != < <= > >="),
  expr: list(first(oneOf("call var TILIT TFLIT true false"), all("(", "bool", ")")), oneOf("+ - * / % ^")),
};

function isGrammatical(source) {
  const words = scan(source).tokens.map(({ tokenType }) => SPELLINGS.get(tokenType) ?? tokenType.name);
  return RULES.program(words, 0) === words.length;
}

const ROUNDS = 1000;
const random = createRandom(1);
const texts = ["marks", "queens", "newton", "quicksort", "sieve"].map((name) =>
  readFileSync(`samples/cd25/${name}.cd`, "utf8"),
);
const spares = [...SPELLINGS.values(), "x", "1", "2.5", '"s"'];

const damaged = Array.from({ length: ROUNDS }, () => {
  const text = random.pick(texts);
  const { image, startOffset } = random.pick(scan(createSource("", text)).tokens);
  const replacement = random.pick(["", "", random.pick(spares), `${image} ${random.pick(spares)}`]);
  const source = createSource(
    "",
    `${text.slice(0, startOffset)} ${replacement} ${text.slice(startOffset + image.length)}`,
  );
  const errors = frontEnd(source).diagnostics.filter(({ severity }) => severity === "error");
  return { source, errors, sound: isGrammatical(source) };
});

test("reports a syntax error exactly when the grammar has one", () => {
  const wrong = damaged.filter(({ sound, errors }) => sound === errors.some(({ phase }) => phase === "syntax"));
  expect(wrong.slice(0, 1).map(({ source }) => source.text)).toEqual([]);
});

test("one slip nearly always gives one error", () => {
  const broken = damaged.filter(({ sound }) => !sound);
  expect(broken.filter(({ errors }) => errors.length === 1).length / broken.length).toBeGreaterThan(0.9);
});
