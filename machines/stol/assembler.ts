/** Appendix B. One pass lays the program out; names are filled in afterwards. */
import type { Outcome } from "../../compiler/text/diagnostic.js";
import { collect, giveUp, reject, type Report } from "../../compiler/text/report.js";
import { lineSpans, type Source, type Span } from "../../compiler/text/source.js";
import { quote } from "../../compiler/text/wording.js";
import type { Placement, Program } from "../../runtime/program.js";
import { Cursor, type Token } from "../kit/assembler/cursor.js";
import { codeLabels, ImageBuilder } from "../kit/assembler/image.js";
import { rejectUnknown } from "../kit/assembler/mistakes.js";
import { takeQuoted } from "../kit/assembler/strings.js";
import { Symbols } from "../kit/assembler/symbols.js";
import { entryOf, MEMORY_WORDS, PROGRAM_ROM, RAM_START, TERMINAL } from "./board.js";
import { encode, type PendingWord, pendingWord } from "./encode.js";
import { ESCAPES, NAME, readImmediate, readNumber, readOperand, registerNumber } from "./operands.js";

const COMMENT = /;/y;

interface Statement {
  readonly kind: Placement["kind"];
  readonly address: number;
  readonly words: readonly PendingWord[];
  /** Words of RAM, which are no part of the image. */
  readonly reserved?: number;
  readonly span: Span;
}

class Assembler {
  private readonly symbols = new Symbols();
  private readonly constants = new Set<string>();
  private readonly statements: Statement[] = [];
  private address = PROGRAM_ROM;
  private otherSegment = RAM_START;
  private inBss = false;
  private laidOut = 0;

  constructor(private readonly report: Report) {}

  /** Each file starts in the code segment, and both segments go on from where the last file left them. */
  readFile(source: Source): void {
    for (const line of lineSpans(source)) this.report.attempt(() => this.readLine(line));
    if (this.inBss) this.switchSegment();
  }

  private switchSegment(): void {
    [this.address, this.otherSegment] = [this.otherSegment, this.address];
    this.inBss = !this.inBss;
  }

  private readLine(line: Span): void {
    const cursor = new Cursor(line, COMMENT);
    const label = cursor.take(/[A-Za-z_]\w*(?=\s*:)/y);
    if (label !== undefined) {
      cursor.take(":");
      this.report.attempt(() => this.define(label, this.address & 0xffff));
    }
    if (cursor.atEnd()) return;
    const directive = cursor.take(/\/\w*/y);
    if (directive !== undefined) this.readDirective(directive, cursor);
    else this.readStatement(cursor.expect(NAME, "a label or an instruction"), cursor);
    this.endStatement(cursor);
  }

  finish(): Program {
    const image = new ImageBuilder(MEMORY_WORDS);
    const resolve = (word: PendingWord): number =>
      typeof word === "number" ? word : (this.symbols.valueOf(word.name.text, word.name.span) - word.origin) & 0xffff;
    for (const { kind, address, words, reserved, span } of this.statements) {
      if (reserved !== undefined) image.placements.push({ kind, address, size: reserved, span });
      else this.report.attempt(() => image.place(kind, address, words.map(resolve), span));
    }
    const segments = image.segments("reject");
    const symbols = this.symbols.toMap();
    const labels = codeLabels(symbols, image.placements, (name) => !this.constants.has(name));
    return { image: segments, entry: entryOf(segments), symbols, labels, placements: image.placements };
  }

  private define({ text, span }: Token, value: number): void {
    if (registerNumber(text) !== undefined) {
      reject({ code: "reserved-name", message: `${quote(text)} is a register, so it cannot be a name`, span });
    }
    this.symbols.define(text, span, value);
  }

  private endStatement(cursor: Cursor): void {
    if (cursor.atEnd()) return;
    cursor.skipBlanks();
    cursor.expectEnd(cursor.sees(/[-+*]/y) ? "the only arithmetic is -number, @+number and @-number" : undefined);
  }

  private readDirective(directive: Token, cursor: Cursor): void {
    switch (directive.text.toLowerCase()) {
      case "/define": {
        const name = cursor.expect(NAME, "a name");
        this.constants.add(name.text);
        return this.define(name, readNumber(cursor, this.report));
      }
      case "/bss":
        if (!this.inBss) this.switchSegment();
        return;
      case "/org":
        this.checkInCode(directive);
        this.address = readNumber(cursor, this.report);
        return;
      default:
        rejectUnknown("directive", directive, ["/define", "/bss", "/org"]);
    }
  }

  private readStatement(mnemonic: Token, cursor: Cursor): void {
    const start = cursor.at - mnemonic.text.length;
    const name = mnemonic.text.toLowerCase();
    if (cursor.sees(/\s*:/y)) {
      reject({ code: "second-label", message: "a line may have only one label", span: mnemonic.span });
    }
    if (name === "res") return this.reserve(readNumber(cursor, this.report), cursor.spanFrom(start));
    this.checkInCode(mnemonic);
    if (name === "dw") {
      const words = this.readData(cursor);
      // A.8 leaves 0xExyz for added instructions, and a lone 'dw' is the only way to write one.
      const extension = words.length === 1 && /^\s*0xe\w{3}$/i.test(cursor.text.slice(start + 2, cursor.at));
      return this.lay(extension ? "instruction" : "data", words, cursor.spanFrom(start));
    }
    const { address } = this;
    const condition = cursor.take(/\.(?:[us][<>]=?|!?=|[a-z<>=]*)/iy);
    const operands = cursor.atEnd() ? [] : cursor.list(() => readOperand(cursor, this.report, address));
    const span = cursor.spanFrom(start);
    this.endStatement(cursor);
    this.lay("instruction", encode({ mnemonic, condition, operands, address, span }), span);
  }

  private readData(cursor: Cursor): PendingWord[] {
    const words: PendingWord[] = [];
    cursor.list(() => {
      const here = (this.address + words.length) & 0xffff;
      const text = takeQuoted(cursor, '"', ESCAPES, "utf8");
      if (text !== undefined) for (const code of text.codes) words.push(code);
      else words.push(pendingWord(readImmediate(cursor, this.report, here, "a number, a name or a string")));
    });
    return words;
  }

  private reserve(size: number, span: Span): void {
    if (!this.inBss) return this.lay("data", new Array<number>(size).fill(0), span);
    this.statements.push({ kind: "data", address: this.address, words: [], reserved: size, span });
    this.address += size;
    if (this.address > PROGRAM_ROM) {
      giveUp({ code: "memory-full", message: "this does not fit in RAM, whose last address is 0x7fff", span });
    }
  }

  private lay(kind: Placement["kind"], words: readonly PendingWord[], span: Span): void {
    const { address } = this;
    this.address += words.length;
    this.laidOut += words.length;
    if (Math.max(this.address, this.laidOut) > MEMORY_WORDS) {
      giveUp({ code: "memory-full", message: "this does not fit in memory, whose last address is 0xffff", span });
    }
    if (address < RAM_START && this.address > TERMINAL) {
      this.report.warn({ code: "device-address", message: "0x100 to 0x1ff are devices, and hold nothing", span });
    }
    this.statements.push({ kind, address, words, span });
  }

  private checkInCode({ text, span }: Token): void {
    if (!this.inBss) return;
    const help = "only labels, 'res' and '/define' may; put '/bss' after all the code";
    reject({ code: "code-in-bss", message: `${quote(text)} cannot come after '/bss'`, span, help });
  }
}

export function assemble(sources: readonly Source[]): Outcome<Program> {
  return collect("assembly", (report) => {
    const assembler = new Assembler(report);
    for (const source of sources) assembler.readFile(source);
    return assembler.finish();
  });
}
