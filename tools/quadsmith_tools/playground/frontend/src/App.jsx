import { useEffect } from "preact/hooks";
import { BlocksPanel } from "./blocks/BlocksPanel.jsx";
import { EditorPanel } from "./editor/EditorPanel.jsx";
import { Header } from "./Header.jsx";
import { Console } from "./results/Console.jsx";
import { Inspector } from "./results/Inspector.jsx";
import { result, run, step, stop } from "./runs.js";
import { dialect, isStepping, notice, view } from "./session.js";
import { Stepper } from "./stepping/Stepper.jsx";

export function App() {
  useEffect(() => {
    // Capturing lets these keys work inside the editor and the blocks too.
    addEventListener("keydown", onShortcut, { capture: true });
    return () => removeEventListener("keydown", onShortcut, { capture: true });
  }, []);

  const hasStepper = isStepping.value && Boolean(result.value?.trace);
  return (
    <>
      {dialect.value && <Header />}
      {notice.value && <Notice {...notice.value} />}
      {dialect.value && <Workbench key={dialect.value.name} hidden={hasStepper} />}
      {hasStepper && <Stepper key={result.value.id} run={result.value} />}
    </>
  );
}

/** Stays in the page while the user steps, so that the editor keeps its history. */
function Workbench({ hidden }) {
  const hasBlocks = view.value === "blocks";
  return (
    <main class={hasBlocks ? "workbench with-blocks" : "workbench"} hidden={hidden}>
      {hasBlocks && <BlocksPanel />}
      <EditorPanel />
      {!hasBlocks && (
        <section class="panel console-panel" aria-label="Input and output">
          <Console />
        </section>
      )}
      <Inspector key={hasBlocks} withConsole={hasBlocks} />
    </main>
  );
}

function Notice({ text, isError, undo }) {
  const close = () => (notice.value = null);
  const undoAndClose = () => {
    undo();
    close();
  };
  return (
    <div class={isError ? "notice bad" : "notice"} role="alert">
      <span>{text}</span>
      {undo && <button onClick={undoAndClose}>Undo</button>}
      <button onClick={close}>Dismiss</button>
    </div>
  );
}

function onShortcut(event) {
  const actions = { Enter: event.shiftKey ? step : run, ".": stop };
  if (!(event.ctrlKey || event.metaKey) || !actions[event.key] || !dialect.value) return;
  event.preventDefault();
  event.stopPropagation();
  actions[event.key]();
}
