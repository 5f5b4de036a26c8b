/** The memory map of the manual's 1.1.4, with the devices of the sample board. Addresses count 16-bit words. */
export const MEMORY_WORDS = 0x10000;
export const INTERRUPT_VECTORS = 0xe0;
export const TRAP_VECTORS = 0xf0;
export const TERMINAL = 0x100;
export const KEYBOARD = 0x101;
export const RAM_START = 0x200;
export const PROGRAM_ROM = 0x8000;

/** What the keyboard gives when it has no character. */
export const NO_KEY = 0xff80;

/** Manual 1.3: sets both stack pointers and enters the program. */
export const START_UP_CODE = [0xc4f0, 0x7000, 0x190f, 0xc4f0, 0x8000, 0x110f, 0x0d0f];
export const START_UP_STEPS = 5;
export const PROGRAM_STACK = 0x7000;

export function isDevice(address: number): boolean {
  return address >= TERMINAL && address < RAM_START;
}

/** A program that puts a word at address 0 brings its own start-up code. */
export function entryOf(image: readonly { readonly address: number }[]): number {
  return image[0]?.address === 0 ? 0 : PROGRAM_ROM;
}
