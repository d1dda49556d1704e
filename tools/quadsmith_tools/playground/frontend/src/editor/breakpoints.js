// Line numbers that set a breakpoint when they are clicked. A breakpoint moves with its line.

import { RangeSet, StateEffect, StateField, Transaction } from "@codemirror/state";
import { GutterMarker, ViewPlugin, gutterLineClass, keymap, lineNumbers } from "@codemirror/view";
import { effect } from "@preact/signals";
import { breakpoints } from "../session.js";

const MARK = Object.assign(new (class extends GutterMarker {})(), { elementClass: "breakpoint" });
const setLines = StateEffect.define();

const marks = StateField.define({
  create: ({ doc }) => marksAt(doc, breakpoints.peek()),
  update(before, { changes, effects, newDoc }) {
    const lines = effects.findLast((it) => it.is(setLines))?.value;
    return marksAt(newDoc, lines ?? linesOf(newDoc, before.map(changes)));
  },
  provide: (field) => gutterLineClass.from(field),
});

function marksAt(doc, lines) {
  const starts = lines.filter((line) => line <= doc.lines).map((line) => doc.line(line).from);
  return RangeSet.of(
    starts.map((from) => MARK.range(from)),
    true,
  );
}

function linesOf(doc, set) {
  const lines = new Set();
  set.between(0, doc.length, (from) => void lines.add(doc.lineAt(from).number));
  return [...lines];
}

function toggle(view, position) {
  const [line, lines] = [view.state.doc.lineAt(position).number, breakpoints.peek()];
  const toggled = lines.includes(line) ? lines.filter((it) => it !== line) : [...lines, line];
  breakpoints.value = toggled.sort((a, b) => a - b);
  return true;
}

const following = ViewPlugin.define((view) => {
  const shown = () => linesOf(view.state.doc, view.state.field(marks));
  // An editor takes no change while it is in the middle of one.
  const destroy = effect(() => {
    const wanted = String(breakpoints.value);
    queueMicrotask(() => {
      if (wanted !== String(shown())) view.dispatch({ effects: setLines.of(breakpoints.peek()) });
    });
  });
  const update = ({ transactions }) => {
    const isEdited = transactions.some(
      (it) => it.docChanged && it.annotation(Transaction.userEvent),
    );
    if (isEdited && String(shown()) !== String(breakpoints.peek())) breakpoints.value = shown();
  };
  return { update, destroy };
});

export const numbersWithBreakpoints = [
  lineNumbers({ domEventHandlers: { mousedown: (view, { from }) => toggle(view, from) } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  marks,
  following,
];
