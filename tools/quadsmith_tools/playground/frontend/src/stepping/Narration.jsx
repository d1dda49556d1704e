import { Prose } from "../controls/Prose.jsx";
import { recordOn, running } from "../runs.js";

const FIELDS = ["left", "right", "result"];

/** The quad that has just run, with the values of its operands and what its operator does. */
export function Narration({ run, step, isLast }) {
  const { trace, status, diagnostics } = run;
  const quad = trace.quads[step?.quad];
  const ending = {
    ok: "The program has finished.",
    "run-error": diagnostics[0] && <Prose text={diagnostics[0].message} />,
  }[status];
  return (
    <div class="narration" aria-live="polite">
      {quad ? (
        <span class="quad-card">
          <b>{quad.operator}</b>
          {FIELDS.map((field, index) => (
            <Operand field={field} name={quad[field]} value={step.values?.[index]} />
          ))}
        </span>
      ) : null}
      <span class="meaning">
        {(isLast && ending) ||
          trace.meanings[quad?.operator] ||
          `${trace.skipped ? "This part begins here" : "Nothing has run yet"}. Press Forward, or the right arrow key.`}
      </span>
      {status === "cut" && (
        <span class="cut" role="note">
          The recording was cut after {trace.steps.length.toLocaleString("en")} steps.{" "}
          <button class="link" disabled={Boolean(running.value)} onClick={() => recordOn([])}>
            <u>{running.value ? "Recording…" : "Record the next part"}</u>
          </button>
        </span>
      )}
    </div>
  );
}

function Operand({ field, name, value }) {
  if (!name) return null;
  return (
    <span>
      <small>{field}</small>
      {name}
      {value && <em>{value}</em>}
    </span>
  );
}
