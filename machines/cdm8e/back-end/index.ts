/** CD25 to CdM-8e. Its manual gives no calling convention, so this one is ours. */
import { rejected } from "../../../compiler/text/diagnostic.js";
import type { BackEnd } from "../../kit/back-end/contract.js";
import { registerBackEnd } from "../../kit/registers/index.js";
import type { RegisterMachine } from "../../kit/registers/machine.js";
import { consolePort, DATA_SIZE, NO_PORT } from "../architecture.js";
import { CONTROL_WORDS } from "../assembler/control.js";
import { ARGUMENTS, cellAddress, CELLS, DATA_LIMIT, FRAME_LIMIT, RESULT, STATIC_LINK, TEMPORARIES } from "./memory.js";
import { Cdm8eSelector } from "./selector.js";

const KEYWORDS = [...CONTROL_WORDS, "asect", "rsect", "tplate", "ext", "end", "macro", "mend"];

function describe(port: number): RegisterMachine {
  return {
    id: "cdm8e",
    commentMark: "#",
    wordBits: 16,
    unitBits: 8,
    bigEndian: false,
    reals: "refused",
    multiplies: false,
    divides: false,
    registers: { result: RESULT, arguments: ARGUMENTS, temporaries: TEMPORARIES, saved: [] },
    staticLink: STATIC_LINK,
    computesInPlace: true,
    resultIsScratch: true,
    returnAddress: "pushed",
    dataLimit: DATA_LIMIT,
    codeLimit: 1 << 16,
    frameLimit: FRAME_LIMIT,
    addressesWrapAt: DATA_SIZE,
    labelFor: (name) => (/^r\d+$/.test(name) || KEYWORDS.includes(name) ? `${name}_` : name),
    frameTop: (frames, index) => (index === frames.length - 1 ? port : (frames[index]?.base ?? 0)),
    readRegister(processor, name) {
      const address = cellAddress(port, CELLS.indexOf(name));
      const [low = 0, high = 0] =
        name === RESULT
          ? processor.registers().map(({ value }) => Number(value))
          : [processor.peek(address), processor.peek((address + 1) % DATA_SIZE)];
      return BigInt(low + 256 * high);
    },
    createSelector: (context) => new Cdm8eSelector(context, port),
  };
}

export const cdm8eBackEnd: BackEnd = {
  generate(program, options) {
    const port = consolePort(options);
    if (port !== NO_PORT) return registerBackEnd(describe(port)).generate(program, options);
    return rejected("target", {
      code: "no-console",
      message: "CD25 needs a console",
      help: "give --console-port an address",
    });
  },
};
