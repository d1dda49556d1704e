import { result, running } from "../runs.js";
import { input } from "../session.js";
import { Errors } from "./Errors.jsx";

const STATUS = {
  ok: "Finished",
  "compile-error": "Did not compile",
  "run-error": "Ended with an error",
  stopped: "Stopped",
  cut: "Recording cut short",
  failed: "Failed",
};

export function Console() {
  const run = result.value;
  const status = running.value ? "running" : run?.status;
  return (
    <div class="console">
      <div class="output">
        <header>
          <h2>Output</h2>
          <span role="status" class={`status ${status ?? ""}`}>
            {running.value ? "Running…" : STATUS[status]}
          </span>
        </header>
        <div class={running.value ? "scroll outdated" : "scroll"} tabIndex={0}>
          {run ? (
            <>
              <pre aria-label="Output">{run.output}</pre>
              <Errors run={run} />
            </>
          ) : (
            <p class="hint">
              Press Run, or <kbd>Ctrl</kbd> <kbd>Enter</kbd>.
            </p>
          )}
        </div>
      </div>
      <div class="input">
        <header>
          <h2>Input</h2>
        </header>
        <textarea
          aria-label="Input"
          placeholder="What the program reads"
          spellcheck={false}
          value={input.value}
          onInput={(event) => (input.value = event.target.value)}
        />
      </div>
    </div>
  );
}
