// Ties the editor to the stages: it says where the user points, and lights what they point at.

import { Compartment } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin } from "@codemirror/view";
import { view as chosenView } from "../session.js";
import { litSpan, pointed } from "../stages/pointing.js";

const lights = new Compartment();
const mark = Decoration.mark({ class: "lit-span" });

function pointAt(position) {
  if (chosenView.peek() !== "stages" || position === null) return;
  if (pointed.peek()?.position !== position) pointed.value = { position, origin: "source" };
}

const lighting = ViewPlugin.define((view) => {
  const light = () => {
    const span = litSpan.peek();
    const to = Math.min(span?.to ?? 0, view.state.doc.length);
    const ranges = span && span.from < to ? [mark.range(span.from, to)] : [];
    const effects = [lights.reconfigure(EditorView.decorations.of(Decoration.set(ranges)))];
    if (ranges.length > 0 && pointed.peek().origin !== "source") {
      effects.push(EditorView.scrollIntoView(span.from, { yMargin: 40 }));
    }
    view.dispatch({ effects });
  };
  return {
    destroy: litSpan.subscribe(() => queueMicrotask(light)),
    update({ selectionSet, state }) {
      if (selectionSet) pointAt(state.selection.main.head);
    },
  };
});

/** Of the two places between characters, the one before the character under the pointer. */
function mousemove({ clientX: x, clientY: y }, view) {
  const position = view.posAtCoords({ x, y });
  const isPast = position > 0 && view.coordsAtPos(position)?.left > x;
  pointAt(isPast ? position - 1 : position);
}

export const pointing = [lights.of([]), lighting, EditorView.domEventHandlers({ mousemove })];
