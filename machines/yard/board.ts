/** The memory and ports of the author's boards. Addresses count bytes, and words are big-endian. */
export const ADDRESS_SPACE = 2 ** 32;
export const RAM_BYTES = 0x40_0000;
export const STATUS_PORT = 0x8000_0000;
export const CONSOLE_PORT = 0xc000_0000;

/** Bit numbers in the status port, and the input flags that say the same. */
export const READY_BIT = 7;
export const INPUT_BIT = 6;
export const READY_FLAG = 15;
export const INPUT_FLAG = 14;
/** What the author's test bench ties the input flags to. */
export const TEST_BENCH_FLAGS = 0x55aa;

export const RETURN_STACK_DEPTH = 16;
export const INTERRUPT_VECTOR = 0x200;
