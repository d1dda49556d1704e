// The memory at one step as boxes and arrows: a box for the globals, each frame and each object.

import { shortened, shown, sizeOf } from "../values.js";
import { valueOf, writtenIn } from "./replay.js";

const MOST_FRAMES = 12;
const MOST_OBJECTS = 40;
const MOST_VARIABLES = 30;
const ELEMENTS_IN_A_ROW = 6;
const REFERENCES_OF_AN_ARRAY = 8;
const LONGEST_VALUE = 24;

/** A box has an `id`, a `title` and `rows`. A row may have a `target`: a box, and a row in it. */
export function boxesOf(trace, state) {
  const first = Math.max(0, state.frames.length - MOST_FRAMES);
  const globals = { id: "globals", title: "globals", rows: rowsOf(trace, state, null) };
  const frames = state.frames.slice(first).map((frame, index) => {
    const link = {
      label: "static link",
      target: { box: `frame${frame.staticLink}` },
      isLink: true,
    };
    const rows = [...(frame.staticLink === null ? [] : [link]), ...rowsOf(trace, state, frame)];
    return { id: `frame${first + index}`, title: trace.functions[frame.function].name, rows };
  });
  frames.at(-1).isRunning = true;
  const hidden = { id: "hidden", title: `${first} more calls`, rows: [] };
  const stack = [...(globals.rows.length ? [globals] : []), ...(first ? [hidden] : []), ...frames];
  return { stack, objects: reachable(state, stack) };
}

function rowsOf(trace, state, frame) {
  const owner = frame?.function ?? null;
  const rows = trace.variables.flatMap((variable, index) => {
    if (variable.function !== owner || variable.segment === "constant") return [];
    const [label, written] = [variable.name, writtenIn(state, frame, index)];
    const valueAt = (offset) => valueOf(trace, state, frame, index, offset);
    // A temporary matters here only while it is all that leads to a new object.
    if (variable.segment === "temporary" && !(written.length && valueAt(0)?.object)) return [];
    const place = frame?.references.get(index);
    if (place) return [{ label: `${label} (by reference)`, target: targetOf(place), isLink: true }];
    const row = (name, offset) => ({
      ...cell(name, valueAt(offset), variable.kind),
      key: index,
      isWritten: written.includes(offset),
    });
    if (variable.shape.length === 0) return [row(label, 0)];
    const size = sizeOf(variable.shape);
    const offsets = (most) => [...Array(Math.min(size, most)).keys()];
    if (variable.kind === "reference") {
      return offsets(REFERENCES_OF_AN_ARRAY).map((offset) => row(`${label}[${offset}]`, offset));
    }
    const texts = offsets(ELEMENTS_IN_A_ROW).map((at) =>
      shortened(shown(valueAt(at), variable.kind), 8),
    );
    const text = `[${texts.join(" ")}${size > texts.length ? " …" : ""}]`;
    return [{ label, text, key: index, isWritten: written.length > 0 }];
  });
  const more = { label: `${rows.length - MOST_VARIABLES} more` };
  return rows.length > MOST_VARIABLES ? [...rows.slice(0, MOST_VARIABLES), more] : rows;
}

function targetOf({ object, depth, variable, offset }) {
  if (object) return { box: object, key: offset };
  return { box: depth === null ? "globals" : `frame${depth}`, key: variable };
}

function cell(label, value, kind) {
  if (value?.object) return { label, target: { box: value.object } };
  return { label, text: shortened(shown(value, kind), LONGEST_VALUE) };
}

/** What the running call leads to comes first, so that it is never what is left out. */
function reachable({ objects, lastWrite }, stack) {
  const found = new Map();
  const waiting = stack.toReversed().flatMap(({ rows }) => rows);
  for (const { target } of waiting) {
    const [id, object] = [target?.box, objects.get(target?.box)];
    if (!object || found.has(id) || found.size === MOST_OBJECTS) continue;
    const [touched, offset] = lastWrite?.touches ?? [];
    const rows = object.cells.map(([label, value], key) => ({
      ...cell(label, value),
      key,
      isWritten: touched === id && offset === key,
    }));
    if (object.more) rows.push({ label: `${object.more.toLocaleString("en")} more` });
    found.set(id, { id, title: `${shortened(object.type, LONGEST_VALUE)} #${id}`, rows });
    waiting.push(...rows);
  }
  // By their places, so that boxes keep their order from one step to the next.
  return [...found.values()].sort((a, b) => a.id - b.id);
}
