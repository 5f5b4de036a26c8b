/** The processor's registers, by the manual's names. */
export class Registers {
  /** The top two items of the stack. X and Y hold their second words when they are doubles. */
  a = 0;
  x = 0;
  b = 0;
  y = 0;
  /** Whether A, and B, hold anything. */
  arof = false;
  brof = false;
  /** The top word of the stack in memory. */
  s = 0;
  /** The newest mark stack control word. */
  f = 0;
  /** The lexical level now running. */
  ll = 0;

  /** The next syllable, as 6 × (PBR + PIR) + PSR. */
  position = 0;
  /** The current segment: its index, the address of its descriptor, its base and its length. */
  sdi = 0;
  pdr = 0;
  pbr = 0;
  segmentWords = 0;

  /** The flip-flops: true/false, overflow, external sign, float, compare and control state. */
  tfff = false;
  offf = false;
  extf = false;
  fltf = false;
  cmpf = false;
  ncsf = false;

  /** Procedures entered and not yet left. The hardware has no such count; the debugger needs one. */
  depth = 0;
}

/** Field by field, because it runs before each operator that might have to be undone. */
export function copyRegisters(from: Registers, to: Registers): void {
  to.a = from.a;
  to.x = from.x;
  to.b = from.b;
  to.y = from.y;
  to.arof = from.arof;
  to.brof = from.brof;
  to.s = from.s;
  to.f = from.f;
  to.ll = from.ll;
  to.position = from.position;
  to.sdi = from.sdi;
  to.pdr = from.pdr;
  to.pbr = from.pbr;
  to.segmentWords = from.segmentWords;
  to.tfff = from.tfff;
  to.offf = from.offf;
  to.extf = from.extf;
  to.fltf = from.fltf;
  to.cmpf = from.cmpf;
  to.ncsf = from.ncsf;
  to.depth = from.depth;
}
