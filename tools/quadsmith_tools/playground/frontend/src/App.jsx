import { useEffect } from "preact/hooks";
import { BlocksPanel } from "./blocks/BlocksPanel.jsx";
import { Prose } from "./controls/Prose.jsx";
import { Splitter, useSplits } from "./controls/Splitter.jsx";
import { EditorPanel } from "./editor/EditorPanel.jsx";
import { Header } from "./Header.jsx";
import { Console } from "./results/Console.jsx";
import { Inspector } from "./results/Inspector.jsx";
import { result, run, step, stop } from "./runs.js";
import { dialect, isStepping, notice, view } from "./session.js";
import { StagePanels } from "./stages/StagePanels.jsx";
import { Stepper } from "./stepping/Stepper.jsx";
import { pluginMistake } from "./workbench.js";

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
      {pluginMistake.value && (
        <div class="notice bad" role="alert" aria-label="Mistake in the plugin">
          <span>
            <Prose text={pluginMistake.value} />
          </span>
        </div>
      )}
      {notice.value && <Notice {...notice.value} />}
      {dialect.value && <Workbench key={dialect.value.name} hidden={hasStepper} />}
      {hasStepper && <Stepper key={result.value.id} run={result.value} />}
    </>
  );
}

/** Stays in the page while the user steps, so that the editor keeps its history. */
function Workbench({ hidden }) {
  const isCode = view.value === "code";
  const splits = useSplits(view.value);
  return (
    <main class={`workbench with-${view.value}`} style={splits.style} hidden={hidden}>
      {view.value === "blocks" && <BlocksPanel key={dialect.value.blocks} />}
      <EditorPanel />
      {isCode && (
        <section class="panel console-panel" aria-label="Input and output">
          <Console />
        </section>
      )}
      {view.value === "stages" ? <StagePanels /> : <Inspector key={isCode} withConsole={!isCode} />}
      <Splitter splits={splits} name="left" />
      <Splitter splits={splits} name="upper" isLevel />
    </main>
  );
}

function Notice({ text, isError, undo, link }) {
  const close = () => (notice.value = null);
  const undoAndClose = () => {
    undo();
    close();
  };
  return (
    <div class={isError ? "notice bad" : "notice"} role="alert">
      <span>
        <Prose text={text} />
      </span>
      {link && <input readOnly aria-label="Link" value={link} onFocus={(e) => e.target.select()} />}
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
