// How variables and their values read. The server sends each value as text, or null if unset.

export const sizeOf = (shape) => shape.reduce((size, length) => size * length, 1);

export const typeOf = ({ type, shape, shared }) =>
  shared ? type : type + shape.map((length) => `[${length || ""}]`).join("");

export function shown(value, kind) {
  if (value === null) return kind === "reference" ? "nil" : "unset";
  if (value.object) return `#${value.object}`;
  if (kind === "char") return `'${JSON.stringify(value).slice(1, -1)}'`;
  return kind === "text" ? JSON.stringify(value) : value;
}

export function shortened(text, most) {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** The indexes of the element at an offset, such as "[1][2]". */
export function indexesAt(offset, shape) {
  const index = (length, axis) => Math.floor(offset / sizeOf(shape.slice(axis + 1))) % length;
  return shape.map((length, axis) => `[${index(length, axis)}]`).join("");
}
