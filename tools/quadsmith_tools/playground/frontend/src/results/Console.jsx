import { useLayoutEffect, useRef } from "preact/hooks";
import { isOutdated, isWaiting, result, running, transcript, type } from "../runs.js";
import { input } from "../session.js";
import { Errors } from "./Errors.jsx";

const STATUS = {
  running: "Running…",
  waiting: "Waiting for input",
  outdated: "Changed since this run",
  ok: "Finished",
  "compile-error": "Did not compile",
  "run-error": "Ended with an error",
  stopped: "Stopped",
  cut: "Recording cut short",
  failed: "Failed",
};

export function Console() {
  const run = running.value ? null : result.value;
  const past = isOutdated.value ? "outdated" : run?.status;
  const status = isWaiting.value ? "waiting" : running.value ? "running" : past;
  const box = useRef();
  useLayoutEffect(() => {
    if (running.value) box.current.scrollTop = box.current.scrollHeight;
  }, [transcript.value, isWaiting.value]);

  return (
    <div class="console">
      <div class="output">
        <header>
          <h2>Output</h2>
          <span role="status" class={`status ${status ?? ""}`}>
            {STATUS[status]}
            {status === "ok" && run.exit_status > 0 && ` with status ${run.exit_status}`}
          </span>
        </header>
        <div class={status === "outdated" ? "scroll outdated" : "scroll"} ref={box} tabIndex={0}>
          {status ? (
            <pre aria-label="Output">
              {transcript.value.map(({ text, isTyped }) => (isTyped ? <b>{text}</b> : text))}
            </pre>
          ) : (
            <p class="hint">
              Press Run, or <kbd>Ctrl</kbd> <kbd>Enter</kbd>.
            </p>
          )}
          {run && <Errors run={run} />}
        </div>
        {running.value && (isWaiting.value || transcript.value.some((it) => it.isTyped)) && (
          <Prompt />
        )}
      </div>
      <div class="input">
        <header>
          <h2>Input</h2>
        </header>
        <textarea
          aria-label="Input"
          placeholder="All that the program reads. Leave it empty to type as it runs."
          spellcheck={false}
          value={input.value}
          onInput={(event) => (input.value = event.target.value)}
        />
      </div>
    </div>
  );
}

/** It stays between two lines, so that the user can type ahead. */
function Prompt() {
  const field = useRef();
  useLayoutEffect(() => field.current.focus(), []);
  const send = (ending, isLast) => {
    type(field.current.value + ending, isLast);
    field.current.value = "";
  };
  const onSubmit = (event) => {
    event.preventDefault();
    send("\n", false);
  };
  return (
    <form class="prompt" onSubmit={onSubmit}>
      <input ref={field} aria-label="Type here" placeholder="Type, then Enter" autocomplete="off" />
      <button type="button" class="quiet" onClick={() => send("", true)}>
        End the input
      </button>
    </form>
  );
}
