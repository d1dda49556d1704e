// Pairs an array of labels with an array of values, or says why they cannot be charted.

import { sizeOf } from "../values.js";

const MOST_ROWS = 30;

/** What can be picked for a chart: each array, and before a small matrix each of its rows. */
export function chartable(variables) {
  return variables.flatMap((variable) => {
    const { name, shape, values } = variable;
    if (shape.length === 0) return [];
    if (shape.length !== 2 || shape[0] > MOST_ROWS || values.length < sizeOf(shape))
      return [variable];
    const row = (_, index) => ({
      ...variable,
      name: `${name}[${index}]`,
      shape: [shape[1]],
      values: values.slice(index * shape[1], (index + 1) * shape[1]),
    });
    return [...Array.from({ length: shape[0] }, row), variable];
  });
}

export const isNumeric = ({ kind }) => kind === "int" || kind === "float";

/** Without `labels`, each value is labelled with its index. Gives `points` and `notes`, or a `problem`. */
export function pair(type, labels, values) {
  const size = sizeOf(values.shape);
  if (labels && sizeOf(labels.shape) !== size) {
    const sizes = `${labels.name} has ${sizeOf(labels.shape)} elements and ${values.name} has ${size}`;
    return {
      problem: `${sizes}. Labels and values are paired by index, so their sizes must be equal.`,
    };
  }
  const all = values.values.map((value, index) => ({
    label: labels ? (labels.values[index] ?? null) : String(index),
    value,
  }));
  const set = all.filter(({ label, value }) => label !== null && value !== null);
  const points = set
    .map(({ label, value }) => ({ label, value: Number(value) }))
    .filter(({ value }) => Number.isFinite(value));

  if (points.length === 0) return { problem: "No element has both a label and a value to draw." };
  if (type === "pie" && points.some(({ value }) => value < 0)) {
    return { problem: `${values.name} has a negative value, which a pie cannot show.` };
  }
  if (type === "pie" && points.every(({ value }) => value === 0)) {
    return { problem: `All of ${values.name} is zero, so there is no pie to share out.` };
  }
  const notes = [
    all.length < size && `Only the first ${all.length.toLocaleString("en")} elements are drawn.`,
    set.length < all.length && `Left out as unset: ${all.length - set.length} of ${all.length}.`,
    points.length < set.length && `Left out as not finite: ${set.length - points.length}.`,
  ];
  return { points, notes: notes.filter(Boolean) };
}
