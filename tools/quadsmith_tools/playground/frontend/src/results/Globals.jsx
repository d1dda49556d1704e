import { isOutdated, result } from "../runs.js";
import { shown, sizeOf, typeOf } from "../values.js";

const MOST_ELEMENTS = 200;

export function Globals() {
  if (!result.value) return <p class="hint">The global variables appear here after a run.</p>;
  const { globals, status } = result.value;
  if (globals.length === 0) {
    const hasEnded = status === "ok" || status === "run-error";
    return (
      <p class="hint">
        {hasEnded
          ? "This program has no global variables."
          : "The global variables appear here once a run reaches its end."}
      </p>
    );
  }
  return (
    <table class={isOutdated.value ? "globals outdated" : "globals"}>
      <thead>
        <tr>
          <th>Name</th>
          <th>Type</th>
          <th>Value</th>
        </tr>
      </thead>
      <tbody>
        {globals.map((variable) => (
          <tr>
            <th scope="row">{variable.name}</th>
            <td class="muted">{typeOf(variable)}</td>
            <td class="value">{valueOf(variable)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A scalar, or an array in brackets with each row of a matrix on a line of its own. */
function valueOf({ values, shape, kind }) {
  if (shape.length === 0) return shown(values[0], kind);
  const [elements, rows] = [values.slice(0, MOST_ELEMENTS), []];
  while (elements.length > 0) rows.push(rowOf(elements.splice(0, shape.at(-1)), kind));
  const rest = sizeOf(shape) - Math.min(values.length, MOST_ELEMENTS);
  return rows.join("\n") + (rest > 0 ? ` and ${rest.toLocaleString("en")} more` : "");
}

/** An array is often far larger than what it holds, so its unset end is only counted. */
function rowOf(values, kind) {
  const used = values.findLastIndex((value) => value !== null) + 1;
  const texts = values.slice(0, used).map((value) => shown(value, kind));
  if (used < values.length) texts.push(`${values.length - used} unset`);
  return `[${texts.join(", ")}]`;
}
