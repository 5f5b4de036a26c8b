/** Words that students bring from other languages, and CD25's way of saying the same. None is reserved. */
const CURES: readonly (readonly [words: string, cure: string])[] = [
  ["print println printf puts cout write writeln", "to print, write 'Out << x << Line;'"],
  ["read readln scanf cin input", "to read, write 'In >> x;'"],
  ["endl newline", "a line of output ends with '<< Line'"],
  ["while", "write 'for (; condition) ... end'"],
  ["do then", "remove it: the statements follow the ')' directly"],
  ["elif elsif elseif", "write 'else if (...) ... end end'"],
  ["endif endfor endwhile fi done", "write 'end'"],
  ["break continue", "put the test in the loop's condition, or leave by 'return'"],
  ["int long short", "write 'integer'"],
  ["float double", "write 'real'"],
  ["bool", "write 'boolean'"],
  ["string char", "the types are 'integer', 'real' and 'boolean'; a string can only be printed"],
  ["var let", "declare a variable as 'x : integer', before 'begin'"],
  ["def function fn procedure", "a function starts with 'func'"],
  ["struct record typedef", "under 'types', write 'Point is x : real, y : real end'"],
  ["arraydef", "the section is called 'arrays'"],
  ["mod", "write '%'"],
  ["div", "write '/'"],
];

export function cureForForeignWord(word: string): string | undefined {
  return CURES.find(([words]) => words.split(" ").includes(word.toLowerCase()))?.[1];
}
