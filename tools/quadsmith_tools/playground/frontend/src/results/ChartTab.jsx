import { signal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { theme } from "../controls/Display.jsx";
import { Segmented } from "../controls/Segmented.jsx";
import { isOutdated, result } from "../runs.js";
import { complain } from "../session.js";
import { sizeOf, typeOf } from "../values.js";
import { chartable, isNumeric, pair } from "./series.js";

const TYPES = { bar: "Bar", pie: "Pie", scatter: "Scatter", line: "Line" };
const BY_INDEX = "";

// The choices outlast a run, so that the same chart is drawn again from new values.
const type = signal("bar");
const labelsName = signal(null);
const valuesName = signal(null);

export function ChartTab() {
  const arrays = useMemo(() => chartable(result.value?.globals ?? []), [result.value]);
  const numeric = arrays.filter(isNumeric);
  if (numeric.length === 0) {
    return <p class="hint">Run a program that has a global array of numbers, and chart it here.</p>;
  }
  const named = (candidates, name) => candidates.find((array) => array.name === name);
  const labelsFor = ({ shape }) =>
    arrays.find((array) => array.kind === "text" && sizeOf(array.shape) === sizeOf(shape));
  // An array with a name for each of its values is most likely the one that is meant.
  const values = named(numeric, valuesName.value) ?? numeric.find(labelsFor) ?? numeric[0];
  const labels =
    labelsName.value === BY_INDEX ? null : (named(arrays, labelsName.value) ?? labelsFor(values));
  const { problem, points, notes } = pair(type.value, labels, values);

  return (
    <div class={isOutdated.value ? "chart-tab outdated" : "chart-tab"}>
      <div class="chart-options">
        <Segmented label="Kind of chart" options={TYPES} chosen={type} />
        <ArrayMenu label="Labels" arrays={arrays} current={labels} chosen={labelsName}>
          <option value={BY_INDEX}>0, 1, 2, …</option>
        </ArrayMenu>
        <ArrayMenu label="Values" arrays={numeric} current={values} chosen={valuesName} />
      </div>
      {problem ? (
        <p class="hint" role="status">
          {problem}
        </p>
      ) : (
        <>
          <Drawing type={type.value} points={points} labels={labels} values={values} />
          <p class="chart-notes">{notes.join(" ")}</p>
        </>
      )}
    </div>
  );
}

function ArrayMenu({ label, arrays, current, chosen, children }) {
  const onChange = (event) => (chosen.value = event.target.value);
  return (
    <label>
      {label}
      <select aria-label={label} value={current?.name ?? BY_INDEX} onChange={onChange}>
        {children}
        {arrays.map((array) => (
          <option title={typeOf(array)}>{array.name}</option>
        ))}
      </select>
    </label>
  );
}

function Drawing({ type, points, labels, values }) {
  const canvas = useRef();
  useEffect(() => {
    let [chart, isWanted] = [null, true];
    import("./drawing.js")
      .then(({ draw }) => {
        if (isWanted) chart = draw(canvas.current, type, points, labels, values);
      })
      .catch(complain);
    return () => {
      isWanted = false;
      chart?.destroy();
    };
  }, [type, labels, values, theme.value]);

  const pairs = points.slice(0, 50).map(({ label, value }) => `${label}: ${value}`);
  return (
    <div class="drawing">
      <canvas ref={canvas} role="img" aria-label={`${TYPES[type]} chart of ${pairs.join(", ")}`} />
    </div>
  );
}
