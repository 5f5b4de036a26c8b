/** The two machines share their word formats, calls and operator codes, and so share all the code here. */
export interface Model {
  readonly id: "b6900" | "b6500";
  readonly name: string;
  readonly memoryWords: number;
}

export const B6900: Model = { id: "b6900", name: "B6900", memoryWords: 2 ** 20 };
export const B6500: Model = { id: "b6500", name: "B6500", memoryWords: 2 ** 19 };
