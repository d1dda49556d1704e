// Pairs an array of labels with an array of values, or says why they cannot be charted.

import { sizeOf } from "../values.js";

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
