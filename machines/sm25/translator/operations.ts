/** The JavaScript for each instruction. It covers the usual case, and leaves any other to the interpreter. */
import { Op, type Row } from "../instructions.js";
import { B0, WORD } from "../module.js";
import { LOW_BITS, LOW_MASK, type State } from "../state.js";
import { ANY, hasTag, Tag, tagSet } from "../tags.js";
import { enterFrame, leaveFrame } from "./frame.js";
import { asDouble, calculate, pushInteger, relation } from "./numbers.js";
import type { Profile } from "./profile.js";
import type { Operand, Unit } from "./unit.js";

/** One instruction, and what its translation may rely on. */
export interface Site {
  readonly state: State;
  readonly profile: Profile;
  readonly address: number;
  readonly row: Row;
  /** The JavaScript that transfers control to an address. */
  readonly goTo: (target: Operand) => string;
}

const INTERPRETED = new Set([Op.HALT, Op.TRAP, Op.POW, Op.ARRAY]);
const HELD_IN_LOCALS = ANY & ~tagSet(Tag.MSCW);
const NEED_ALL_BITS = new Set([Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.REM, Op.ST, Op.RVAL, Op.DUP]);
const LARGEST_ALLOC = 64;
const LOGIC: Partial<Record<Op, string>> = { [Op.AND]: "&&", [Op.OR]: "||", [Op.XOR]: "!==" };

/** Whether the instruction can be the unit's next. */
export function canTranslate({ state, profile, address, row }: Site, { pushed }: Unit): boolean {
  const { opcode, takes } = row;
  if (profile.seen[address] === 0 || INTERPRETED.has(opcode) || (opcode >= Op.READF && opcode <= Op.SPACE))
    return false;
  const tags = takes.toReversed().map((_, depth) => pushed.at(-1 - depth)?.tag ?? profile.operands[depth]![address]!);
  if (!tags.every((tag, depth) => hasTag(takes.at(-1 - depth)! & HELD_IN_LOCALS, tag))) return false;

  const size = pushed.at(-1)?.constant ?? 0;
  switch (opcode) {
    case Op.ABS:
      return tags[0] === Tag.FLOT;
    case Op.ALLOC:
      return size > 0 && size <= LARGEST_ALLOC;
    case Op.LV1:
    case Op.LV2:
    case Op.LA1:
    case Op.LA2:
      // A variable that this unit has created must be in memory before it is used.
      return state.operands[address]! % WORD === 0 && profile.reaches[address]! >= pushed.length;
    default:
      return true;
  }
}

/** The number of the word at an address, which must be no lower than `lowest`, and current in memory. */
function wordAt(unit: Unit, { text, word }: Operand, lowest: number): string {
  if (word !== undefined) return word;
  unit.leaveIf(`${text} < ${lowest} || ${text} > (${unit.lastWord}) << 3`);
  return unit.name(`${text} >> 3`);
}

/** The address that LV or LA names from b1 or b2. Having run once, an offset from b1 is known not to be negative. */
function variable(unit: Unit, { state, address, row }: Site): Operand & { readonly word: string } {
  const offset = state.operands[address]! / WORD;
  const global = row.opcode === Op.LV1 || row.opcode === Op.LA1;
  const word = global ? String(state.b1 / WORD + offset) : unit.name(`frame + ${offset}`);
  unit.leaveIf(global ? `globals < ${word}` : `count < ${Math.max(0, -offset)}`);
  if (global || offset > 0) unit.leaveIf(`${unit.lastWord} < ${word}`);
  return { tag: Tag.ADDR, text: `(${word} << 3)`, word };
}

function transfer(unit: Unit, { state, goTo }: Site, target: Operand): string {
  if ((target.constant ?? state.il) >= state.il) unit.leaveIf(`${target.text} >= ${state.il}`);
  return goTo(target);
}

/** Adds an instruction that `canTranslate` has accepted. */
export function translate(site: Site, unit: Unit): void {
  const { state, profile, address, row } = site;
  const operands = row.takes.map((_, depth) => unit.pop(profile.operands[depth]![address]!)).reverse();
  const [a, b] = operands.map((each) => (NEED_ALL_BITS.has(row.opcode) ? each : asDouble(unit, each))) as [
    Operand,
    Operand,
  ];
  const result = profile.results[address]!;
  const operand = state.operands[address]!;
  const op = row.opcode;
  unit.steps++;

  switch (op) {
    case Op.ZERO:
    case Op.LB:
    case Op.LH:
      unit.pushConstant(Tag.INTG, operand);
      break;
    case Op.FALSE:
    case Op.TRUE:
      unit.pushConstant(Tag.BOOL, op - Op.FALSE);
      break;
    case Op.TYPE:
    case Op.ITYPE:
    case Op.FTYPE:
      if (op === Op.TYPE ? a.tag === Tag.INTG : op === Op.FTYPE) unit.push({ tag: Tag.FLOT, text: a.text });
      else pushInteger(unit, `Math.trunc(${a.text}) + 0`);
      break;
    case Op.ADD:
    case Op.SUB:
    case Op.MUL:
    case Op.DIV:
    case Op.REM:
      calculate(unit, op, a, b, result);
      break;
    case Op.CHS:
      if (a.tag === Tag.FLOT) unit.pushValue(Tag.FLOT, `-${a.text}`);
      else pushInteger(unit, `0 - ${a.text}`);
      break;
    case Op.ABS:
      unit.pushValue(Tag.FLOT, `${a.text} < 0 ? -${a.text} : ${a.text}`);
      break;
    case Op.GT:
    case Op.GE:
    case Op.LT:
    case Op.LE:
    case Op.EQ:
    case Op.NE:
      unit.pushValue(Tag.BOOL, relation(unit, op, a));
      break;
    case Op.AND:
    case Op.OR:
    case Op.XOR:
      unit.pushValue(Tag.BOOL, `${a.text} ${LOGIC[op]!} ${b.text}`);
      break;
    case Op.NOT:
      unit.pushValue(Tag.BOOL, `!${a.text}`);
      break;

    case Op.BT:
    case Op.BF:
      unit.transfer = `if (${op === Op.BT ? "" : "!"}${b.text}) { ${transfer(unit, site, a)} }`;
      break;
    case Op.BR:
      unit.transfer = transfer(unit, site, a);
      break;
    case Op.JS2:
      unit.transfer = enterFrame(unit, state, a, address + 1) + transfer(unit, site, b);
      break;
    case Op.RETN: {
      const [pop, target] = leaveFrame(unit, state, profile.drops[address]!);
      unit.transfer = pop + site.goTo(target);
      break;
    }
    case Op.RVAL:
      unit.leaveIf(`count < 0 || frame - count <= ${state.b1 >> 3}`);
      unit.effect = unit.write(unit.name("frame - count - 1"), a);
      break;

    // The interpreter has done these two without a fault, giving any warning, and what they name never changes.
    case Op.LV0:
      if (result === Tag.WIDE) unit.push({ tag: result, text: `(${state.integer((B0 + operand) >> 3)}n)` });
      else unit.pushConstant(result, state.number((B0 + operand) >> 3));
      break;
    case Op.LA0:
      unit.pushConstant(Tag.ADDR, B0 + operand);
      break;
    case Op.LV1:
    case Op.LV2:
      unit.push(unit.read(variable(unit, site).word, result));
      break;
    case Op.LA1:
    case Op.LA2:
      unit.push(variable(unit, site));
      break;
    case Op.L:
      // A wide constant may need a warning.
      unit.push(unit.read(wordAt(unit, a, result === Tag.WIDE ? state.b1 : B0), result));
      break;
    case Op.ST: {
      const word = wordAt(unit, a, state.b1);
      unit.leaveIf(`(${word} - frame) >> 1 === 0`); // It would overwrite a control word.
      unit.effect = unit.write(word, b);
      break;
    }
    case Op.INDEX:
      unit.leaveIf(`${b.text} < 0 || ${b.text} >= ${a.text} >> ${LOW_BITS}`);
      unit.pushValue(Tag.ADDR, `(${a.text} & ${LOW_MASK}) + (${b.text} << 3)`);
      break;
    case Op.SIZE:
      unit.pushValue(Tag.INTG, `${a.text} >> ${LOW_BITS}`);
      break;
    case Op.DUP:
      unit.push(a);
      unit.push(a);
      break;
    case Op.STEP:
    case Op.ALLOC:
      for (let left = op === Op.STEP ? 1 : a.constant!; left > 0; left--) unit.pushConstant(Tag.UNDF, 0);
      break;
    default:
      break;
  }
}
