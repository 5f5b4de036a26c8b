/** The parts of CD25 that a generated program may use, beyond integer variables, `+ - * / %`, `=` and `Out`. */
export const FEATURES = {
  reals: "real variables, literals and arithmetic",
  booleans: "boolean variables, and, or, xor, not",
  constants: "the constants section",
  power: "the ^ operator",
  compound: "+=, -=, *= and /=",
  if: "if and else",
  for: "for loops",
  repeat: "repeat loops",
  input: "In",
  arrays: "structures and global arrays",
  "local-arrays": "arrays declared in a function",
  copy: "assigning a whole array or element",
  "whole-io": "printing or reading a whole array or element",
  functions: "functions, parameters and locals",
  recursion: "functions that call themselves and each other",
  wide: "integers that need more than 16 bits",
  faults: "runs that end in a fault",
  rulings: "what markstack rules where the specification is silent, such as the order of evaluation",
  nested: "the nested dialect",
} as const;

export type Feature = keyof typeof FEATURES;
export const ALL_FEATURES = Object.keys(FEATURES) as Feature[];
