/** "1,000,000". Done by hand because loading the locale data costs more than a small compilation. */
export function grouped(amount: number | bigint): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 error", "2 errors". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(amount)} ${amount === 1 ? noun : plural}`;
}

/** "a", "a or b", "a, b or c". */
export function series(words: readonly string[], conjunction: "and" | "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1) ?? ""}`;
}

/** The user's own text, quoted for a message and cut short if it is long. */
export function quote(text: string): string {
  return `'${text.length > 40 ? `${text.slice(0, 37)}...` : text}'`;
}

/** Control characters become their pictures, so that a user's text cannot move the cursor or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : code === 0x7f ? "\u2421" : "\ufffd";
  });
}

/** Likewise for a whole page, whose tabs and line feeds stay. */
export function printablePage(text: string): string {
  return text.replace(/[^\t\n -~]+/g, printable);
}

/** As `quote`, but text that starts with a character which cannot be seen is called by that character's number. */
export function quoteOrName(text: string): string {
  if (!/^[\p{C}\p{M}]/u.test(text)) return quote(text);
  return `the invisible character U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Pads cells into columns two blanks apart. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
