import { Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { reading } from "../editor/extensions.js";
import { locator } from "../positions.js";
import { dialect } from "../session.js";

const lights = new Compartment();
const litLine = Decoration.line({ class: "lit-line" });
const litSpan = Decoration.mark({ class: "lit-span" });

/** The source, with the line of a quad lit, and within it the piece that the quad came from. */
export function SourceView({ source, quad }) {
  const host = useRef();
  const editor = useRef();
  const locate = useMemo(() => locator(source), [source]);

  useLayoutEffect(() => {
    const fixed = [EditorState.readOnly.of(true), EditorView.editable.of(false)];
    const extensions = [reading(dialect.value), fixed, lights.of([])];
    editor.current = new EditorView({ parent: host.current, doc: source, extensions });
    return () => editor.current.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    const ranges = [];
    if (quad) {
      const { from, to } = locate(quad);
      const line = view.state.doc.lineAt(from);
      ranges.push(litLine.range(line.from));
      if (Math.min(to, line.to) > from) ranges.push(litSpan.range(from, Math.min(to, line.to)));
      // A view that has just been made knows its size only after it is measured.
      view.requestMeasure({ read: () => null, write: () => keepInView(view, from) });
    }
    view.dispatch({
      effects: lights.reconfigure(EditorView.decorations.of(Decoration.set(ranges))),
    });
  }, [quad]);

  return <div class="code" ref={host} />;
}

function keepInView(view, position) {
  const { top, height } = view.lineBlockAt(position);
  const box = view.scrollDOM;
  if (top < box.scrollTop + height || top + 2 * height > box.scrollTop + box.clientHeight) {
    box.scrollTop = top - box.clientHeight / 2;
  }
}
