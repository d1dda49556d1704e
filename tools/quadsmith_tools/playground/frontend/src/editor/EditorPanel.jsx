import { setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { effect } from "@preact/signals";
import { render } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { OpenButton, SaveButton } from "../controls/FileButtons.jsx";
import { Panel } from "../controls/Panel.jsx";
import { Prose } from "../controls/Prose.jsx";
import { errors } from "../runs.js";
import { dialect, fileName, reveal, revealed, source, upload } from "../session.js";
import { assistance } from "./assistance.js";
import { editing, reading } from "./extensions.js";

export function EditorPanel() {
  const host = useRef();
  useEffect(() => mountEditor(host.current), []);
  const tools = (
    <>
      <span class="file-name">{fileName.value}</span>
      <OpenButton onFile={upload}>Upload</OpenButton>
      <SaveButton name={fileName.value} getText={() => source.value}>
        Download
      </SaveButton>
    </>
  );
  return (
    <Panel name="editor" title="Source" tools={tools}>
      <div class="code" ref={host} />
      <FirstError />
    </Panel>
  );
}

function FirstError() {
  const [first, ...others] = errors.value ?? [];
  return (
    <footer class="verdict" role="status">
      {first ? (
        <button class="link bad" onClick={() => reveal(first)}>
          Line {first.line}: <Prose text={first.message} />{" "}
          {others.length > 0 && `(and ${others.length} more)`}
        </button>
      ) : (
        <span>{errors.value ? "No errors" : "Checking…"}</span>
      )}
    </footer>
  );
}

/** Makes the editor and ties it to the session. Gives the function that undoes both. */
function mountEditor(parent) {
  const onUpdate = EditorView.updateListener.of(({ docChanged, state }) => {
    if (docChanged) source.value = state.doc.toString();
  });
  const language = new Compartment();
  const inDialect = () => [reading(dialect.peek()), assistance(dialect.peek(), source.peek())];
  const extensions = [language.of(inDialect()), editing(), onUpdate];
  const editor = new EditorView({ parent, doc: source.value, extensions });

  // A plugin that is being worked on changes under the editor, and a new file has its own indents.
  const relearn = () => editor.dispatch({ effects: language.reconfigure(inDialect()) });
  const stopLearning = [dialect, fileName].map((it) => it.subscribe(relearn));
  const stopFollowing = effect(() => {
    const change = difference(editor.state.doc.toString(), source.value);
    if (change) editor.dispatch({ changes: change });
    // While a check is due, the old underlines stay and move with the text.
    if (errors.value) editor.dispatch(setDiagnostics(editor.state, errors.value.map(underline)));
  });
  const stopRevealing = effect(() => {
    if (!revealed.value) return;
    const [anchor, head] = [revealed.value.to, revealed.value.from].map((position) =>
      Math.min(position, editor.state.doc.length),
    );
    revealed.value = null;
    // The editor may be hidden until the page is drawn again.
    requestAnimationFrame(() => {
      editor.focus();
      const effects = EditorView.scrollIntoView(head, { y: "center" });
      editor.dispatch({ selection: { anchor, head }, effects });
    });
  });
  return () => {
    stopLearning.forEach((stop) => stop());
    stopFollowing();
    stopRevealing();
    editor.destroy();
  };
}

function underline({ from, to, message, notes, code }) {
  const text = [message, ...notes].join("\n");
  const renderMessage = () => {
    const element = document.createElement("span");
    render(<Prose text={text} />, element);
    return element;
  };
  return { from, to, severity: "error", source: code, message: text, renderMessage };
}

/** The one replacement that turns a text into another, so that the scroll position stays. */
function difference(before, after) {
  if (before === after) return null;
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
