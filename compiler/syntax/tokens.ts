/** CD25's tokens. Each is named as the course names it, and they stand in the course's order. */
import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";

export type Token = IToken;

/** A class of tokens. The grammar asks for these where any member will do. */
function family(name: string, label: string): TokenType {
  return createToken({ name, label, pattern: Lexer.NA });
}

export const Keyword = family("Keyword", "a keyword");
export const ScalarTypeName = family("ScalarTypeName", "'integer', 'real' or 'boolean'");
export const Truth = family("Truth", "'true' or 'false'");
export const LogicOperator = family("LogicOperator", "'and', 'or' or 'xor'");
export const RelationOperator = family("RelationOperator", "a comparison");
export const AddingOperator = family("AddingOperator", "'+' or '-'");
export const MultiplyingOperator = family("MultiplyingOperator", "'*', '/' or '%'");
export const AssigningOperator = family("AssigningOperator", "'='");

/** Keywords and symbols, by their text in lower case. */
export const BY_SPELLING = new Map<string, TokenType>();
/** How the course writes each keyword and symbol. */
export const SPELLINGS = new Map<TokenType, string>();

function spelt(name: string, text: string, ...categories: TokenType[]): TokenType {
  if (/^\w/.test(text)) categories.push(Keyword);
  const type = createToken({ name, label: `'${text}'`, pattern: Lexer.NA, categories });
  BY_SPELLING.set(text.toLowerCase(), type);
  SPELLINGS.set(type, text);
  return type;
}

export const T = {
  Cd25: spelt("TCD25", "CD25"),
  Constants: spelt("TCONS", "constants"),
  Types: spelt("TTYPS", "types"),
  Is: spelt("TTTIS", "is"),
  Arrays: spelt("TARRS", "arrays"),
  Main: spelt("TMAIN", "main"),
  Begin: spelt("TBEGN", "begin"),
  End: spelt("TTEND", "end"),
  Array: spelt("TARAY", "array"),
  Of: spelt("TTTOF", "of"),
  Func: spelt("TFUNC", "func"),
  Void: spelt("TVOID", "void"),
  Const: spelt("TCNST", "const"),
  Integer: spelt("TINTG", "integer", ScalarTypeName),
  Real: spelt("TREAL", "real", ScalarTypeName),
  Boolean: spelt("TBOOL", "boolean", ScalarTypeName),
  For: spelt("TTFOR", "for"),
  Repeat: spelt("TREPT", "repeat"),
  Until: spelt("TUNTL", "until"),
  If: spelt("TIFTH", "if"),
  Else: spelt("TELSE", "else"),
  In: spelt("TINPT", "In"),
  Out: spelt("TOUTP", "Out"),
  Line: spelt("TOUTL", "Line"),
  Return: spelt("TRETN", "return"),
  Not: spelt("TNOTT", "not"),
  And: spelt("TTAND", "and", LogicOperator),
  Or: spelt("TTTOR", "or", LogicOperator),
  Xor: spelt("TTXOR", "xor", LogicOperator),
  True: spelt("TTRUE", "true", Truth),
  False: spelt("TFALS", "false", Truth),
  Comma: spelt("TCOMA", ","),
  LeftBracket: spelt("TLBRK", "["),
  RightBracket: spelt("TRBRK", "]"),
  LeftParenthesis: spelt("TLPAR", "("),
  RightParenthesis: spelt("TRPAR", ")"),
  Assign: spelt("TEQUL", "=", AssigningOperator),
  Plus: spelt("TPLUS", "+", AddingOperator),
  Minus: spelt("TMINS", "-", AddingOperator),
  Star: spelt("TSTAR", "*", MultiplyingOperator),
  Slash: spelt("TDIVD", "/", MultiplyingOperator),
  Percent: spelt("TPERC", "%", MultiplyingOperator),
  Caret: spelt("TCART", "^"),
  Less: spelt("TLESS", "<", RelationOperator),
  Greater: spelt("TGRTR", ">", RelationOperator),
  Colon: spelt("TCOLN", ":"),
  LessOrEqual: spelt("TLEQL", "<=", RelationOperator),
  GreaterOrEqual: spelt("TGEQL", ">=", RelationOperator),
  NotEqual: spelt("TNEQL", "!=", RelationOperator),
  Equal: spelt("TEQEQ", "==", RelationOperator),
  PlusAssign: spelt("TPLEQ", "+=", AssigningOperator),
  MinusAssign: spelt("TMNEQ", "-=", AssigningOperator),
  StarAssign: spelt("TSTEQ", "*=", AssigningOperator),
  SlashAssign: spelt("TDVEQ", "/=", AssigningOperator),
  Semicolon: spelt("TSEMI", ";"),
  Dot: spelt("TDOTT", "."),
  From: spelt("TGRGR", ">>"),
  To: spelt("TLSLS", "<<"),
  Identifier: createToken({ name: "TIDEN", label: "a name", pattern: /[A-Za-z][A-Za-z0-9]*/ }),
  IntegerLiteral: createToken({ name: "TILIT", label: "an integer", pattern: /\d+/ }),
  RealLiteral: createToken({ name: "TFLIT", label: "a real", pattern: /\d+\.\d+/ }),
  String: createToken({ name: "TSTRG", label: "a string", pattern: /"[^"\n]*"/ }),
  Undefined: createToken({
    name: "TUNDF",
    // An unclosed string, text in curly quotes, or a run of characters that start no token.
    pattern: /"[^"\n]*|[“”„][^“”"\n]*[“”"]|(?:[^\sA-Za-z0-9",[\]()=+\-*/%^<>:;.!]|!(?!=)){1,4096}/,
  }),
} as const;

export const ALL_TOKENS: TokenType[] = [
  ...Object.values(T),
  ...[Keyword, ScalarTypeName, Truth, LogicOperator, RelationOperator],
  ...[AddingOperator, MultiplyingOperator, AssigningOperator],
];

/** Whether the token is of one of these types or families. */
export function is(token: Token | undefined, ...types: readonly TokenType[]): boolean {
  const type = token?.tokenType;
  return type !== undefined && types.some((each) => each === type || type.CATEGORIES?.includes(each) === true);
}

export function retyped(token: Token, type: TokenType, image = token.image): Token {
  return { image, startOffset: token.startOffset, tokenTypeIdx: type.tokenTypeIdx ?? 0, tokenType: type };
}

export function endOf(token: Token): number {
  return token.startOffset + token.image.length;
}

/** Whether nothing at all lies between two tokens. */
export function touching(first: Token | undefined, second: Token | undefined): boolean {
  return first !== undefined && endOf(first) === second?.startOffset;
}
