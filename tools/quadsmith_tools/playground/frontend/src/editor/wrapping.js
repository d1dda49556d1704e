// Wraps a long line past its own indentation, so that the shape of a program can still be read.

import { countColumn } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const MOST_COLUMNS = 16;

const hangingIndents = EditorView.decorations.compute(["doc"], ({ doc, tabSize }) => {
  const ranges = [];
  let from = 0;
  for (const text of doc.iterLines()) {
    const indent = countColumn(text.match(/^[ \t]*/)[0], tabSize);
    // Tab stops move with the indent, so it must be a whole number of them.
    const hang = Math.min(indent - (indent % tabSize) + tabSize, MOST_COLUMNS);
    ranges.push(Decoration.line({ attributes: { style: `--hang: ${hang}ch` } }).range(from));
    from += text.length + 1;
  }
  return Decoration.set(ranges);
});

export const wrapping = [EditorView.lineWrapping, hangingIndents];
