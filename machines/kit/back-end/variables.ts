import type { ArrayVariable, Field } from "../../../compiler/polish/items.js";
import type { Variable } from "../../../runtime/debug-info.js";

type Reading = Pick<Variable, "value" | "address" | "size" | "register">;

const PREVIEW_ELEMENTS = 4;

/** An array for the debugger. `home` is where its descriptor or reference lies; `read` fetches one field. */
export function describeArray(
  { name, type }: ArrayVariable,
  home: Omit<Reading, "value">,
  read: (index: number, field: Field) => Reading,
): Variable {
  const preview = Array.from({ length: Math.min(type.length, PREVIEW_ELEMENTS) }, (_, index) => {
    const values = type.fields.map((field) => read(index, field).value).join(" ");
    return type.fields.length > 1 ? `(${values})` : values;
  });
  return {
    name,
    type: type.name,
    value: `[${preview.join(", ")}${type.length > PREVIEW_ELEMENTS ? ", ..." : ""}]`,
    ...home,
    memberCount: type.length * type.fields.length,
    members: () =>
      Array.from({ length: type.length }, (_, index) =>
        type.fields.map((field) => ({
          name: `${name}[${index}].${field.name}`,
          type: field.type,
          ...read(index, field),
        })),
      ).flat(),
  };
}
