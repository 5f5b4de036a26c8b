import { expect, test } from "vitest";
import { run } from "./harness.js";

function accounts(text: string) {
  const told: string[] = [];
  run(text, { trace: (_, account) => told.push(account.join("\n")) }, 4);
  return told;
}

test.each([
  ["LIT -7", "pushed -7"],
  ["LIT 7 LIT 2 DIVMOD", "popped 7 and 2, and pushed 3 and 1"],
  ["LIT 7 POP", "dropped 7"],
  ["LIT 7 LIT 8 LIT 1 DUP", "pushed a copy of 7, from 1 below the top"],
  ["LIT 7 LIT 8 LIT 9 LIT 2 SWAP", "exchanged 9, on top, with 7, 2 below it"],
  ["LIT 7 LIT 0 SWAP", "exchanged the top item with itself"],
  ["LIT 0x141 LIT 0x100 STOREB", "stored the byte 65 at 0x0100"],
  ["LIT 0x100 LOAD", "loaded 0 from 0x0100"],
  ["LIT 1 LIT 0x100 BRANCHZ", "popped the flag 1, so did not branch to 0x0100"],
  ["LIT f CALL f:", "called 0x0008, and pushed the return address 0x0008"],
  ["LIT 0 LIT 2 LIT 1 LIT 16 LIT 1 EXT", "wrote 2 bytes, and pushed 2"],
  ["LIT 0 LIT 2 LIT 9 LIT 15 LIT 1 EXT", "read nothing, and pushed -1"],
  ["LIT 6 LIT 1 EXT", "called function 6 of library 1, which left 1 item"],
])("%s is told as: %s", (text, account) => {
  expect(accounts(`${text} HALT`)).toContain(account);
});

test("fetches and the halt are told too", () => {
  expect(accounts("HALT")).toEqual(["fetched the word at 0x0000", "halted"]);
});
