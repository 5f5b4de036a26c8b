/** The length of the UTF-8 character at `at`: 0 if the bytes there are not one, -1 if they end before it does. */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at] ?? 0;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let index = 1; index < length; index++) {
    const byte = bytes[at + index];
    if (byte === undefined) return -1;
    // The second byte's range rules out overlong forms, surrogates and anything above U+10FFFF.
    const lowest = index > 1 ? 0x80 : lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const highest = index > 1 ? 0xbf : lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (byte < lowest || byte > highest) return 0;
  }
  return length;
}

/** Turns output into text piece by piece: UTF-8, with any byte that is not valid UTF-8 taken as Latin-1. */
export function createOutputDecoder(): (bytes: Uint8Array, last?: boolean) => string {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  let held = new Uint8Array(0);
  return (piece, last = false) => {
    let bytes = piece;
    if (held.length > 0) {
      bytes = new Uint8Array(held.length + piece.length);
      bytes.set(held);
      bytes.set(piece, held.length);
    }
    let text = "";
    let start = 0;
    let at = 0;
    while (at < bytes.length) {
      const length = characterLength(bytes, at);
      if (length < 0 && !last) break;
      if (length > 0) {
        at += length;
      } else {
        text += utf8.decode(bytes.subarray(start, at)) + String.fromCharCode(bytes[at] ?? 0);
        start = ++at;
      }
    }
    held = bytes.slice(at);
    return text + utf8.decode(bytes.subarray(start, at));
  };
}

export function outputText(bytes: Uint8Array): string {
  return createOutputDecoder()(bytes, true);
}
