import { MACHINES } from "../../machines/registry.js";

/** `TARGETS=mips,yard` narrows the tests that are the same for all machines. */
const wanted = process.env.TARGETS?.split(",");

export const TESTED = MACHINES.filter(({ id }) => wanted?.includes(id) ?? true);
export const COMPILED_FOR = TESTED.filter((about) => about.loadBackEnd !== undefined);
