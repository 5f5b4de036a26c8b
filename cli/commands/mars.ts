import type { Command } from "commander";
import { launch } from "../mars/launch.js";
import { parseWords } from "../mars/words.js";
import { addAllowFilesOption, addExamples } from "../options.js";

const WORDS = `
Words, in any order:
  FILE                   assemble it; the first comes first in memory
  p                      also assemble every .s and .asm file beside the first
  a                      assemble, but do not run
  np, we                 refuse pseudo-instructions; take warnings for errors
  db, sm, smc            delayed branching; start at main; self-modifying code
  mc NAME                Default, CompactDataAtZero or CompactTextAtZero
  N                      stop after N steps (0 to 31 name registers)
  aeN, seN               exit with N after an error in assembly; in the run
  nc, me                 no banner; messages to standard error
  ic                     print the number of instructions run
  REGISTER, FROM-TO      print a register (t0, $9, f2) or memory after the run
  hex, dec, ascii, b     how to print them; b leaves out names and addresses
  dump PART FORMAT FILE  save .text, .data or FROM-TO as Binary, HexText,
                         BinaryText, AsciiText, HEX or SegmentWindow
  pa ARGUMENT...         give the remaining words to the program`;

export function define(command: Command): void {
  addAllowFilesOption(command)
    .argument("<word...>", "what you would write after 'java -jar Mars.jar'")
    .passThroughOptions()
    .addHelpText("after", WORDS)
    .action(async (words: readonly string[], given: { readonly allowFiles?: readonly string[] }) => {
      if (words.length === 1 && words[0] === "h") command.help();
      process.exitCode = (await launch(parseWords(words), given.allowFiles)) & 0xff;
    });
  addExamples(command, "mars nc ae1 tests.s answer.s", "mars a dump .text HexText code.txt answer.s");
}
