import { useSignal } from "@preact/signals";
import { Panel } from "../controls/Panel.jsx";
import { Segmented } from "../controls/Segmented.jsx";
import { indexesAt, shown, sizeOf, typeOf } from "../values.js";
import { HeapDiagram } from "./HeapDiagram.jsx";
import { valueOf, writtenIn } from "./replay.js";
import { useFollow } from "./scrolling.js";

const SEGMENTS = {
  global: "Globals",
  local: "Locals",
  temporary: "Temporaries",
  constant: "Constants",
};
const MOST_ROWS = 300;

const FORMS = { segments: "Segments", diagram: "Frames and heap" };

/** The four segments, with the locals and temporaries of one frame; or all frames and the heap. */
export function Memory({ trace, state, frame }) {
  const hasArrows = (step) =>
    step.objects || step.references?.length || Number.isInteger(step.static_link);
  const form = useSignal(
    [...trace.prelude, ...trace.steps].some(hasArrows) ? "diagram" : "segments",
  );
  const tools = <Segmented label="Form of the memory" options={FORMS} chosen={form} />;
  return (
    <Panel name="memory" title="Memory" tools={tools}>
      {form.value === "diagram" ? (
        <HeapDiagram trace={trace} state={state} />
      ) : (
        <Segments {...{ trace, state, frame }} />
      )}
    </Panel>
  );
}

function Segments({ trace, state, frame }) {
  const segments = Object.entries(SEGMENTS).map(([segment, title]) => {
    const own = segment === "local" || segment === "temporary" ? frame : null;
    const rows = trace.variables
      .map((variable, index) => ({ variable, index }))
      .filter(({ variable }) => variable.segment === segment)
      .filter(({ variable }) => !own || variable.function === frame.function)
      .sort((a, b) => a.variable.address - b.variable.address)
      // A temporary means nothing until a quad has written it.
      .filter(({ index }) => segment !== "temporary" || frame.cells.has(index))
      .map(({ variable, index }) => ({
        variable,
        valueAt: (offset) => valueOf(trace, state, own, index, offset),
        written: writtenIn(state, own, index),
      }));
    const owner = own && trace.functions[frame.function].name;
    return <Segment {...{ segment, title, owner, rows, state }} limit={trace.elements} />;
  });
  return <div class="segments">{segments}</div>;
}

function Segment({ segment, title, owner, rows, state, limit }) {
  const box = useFollow(state);
  const visible = rows.filter((row, place) => place < MOST_ROWS || row.written.length > 0);
  return (
    <section class={`segment ${segment}`} aria-label={title}>
      <h3>
        {title} {owner && <span class="muted">of {owner}</span>}
      </h3>
      <div class="scroll" ref={box} tabIndex={0}>
        <table>
          <tbody>
            {visible.map((row) =>
              row.variable.shape.length > 0 ? (
                <ArrayRows {...row} limit={limit} />
              ) : (
                <ScalarRow {...row} />
              ),
            )}
          </tbody>
        </table>
        {rows.length === 0 && <p class="hint">none</p>}
        {rows.length > visible.length && (
          <p class="hint">and {rows.length - visible.length} more</p>
        )}
      </div>
    </section>
  );
}

function ScalarRow({ variable, valueAt, written }) {
  const value = valueAt(0);
  const isWritten = written.length > 0;
  return (
    <tr class={isWritten ? "written" : undefined} data-follow={isWritten || undefined}>
      <td class="address">{variable.address}</td>
      <th scope="row" title={variable.type}>
        {variable.segment === "constant" ? (
          <span class="muted">{variable.type}</span>
        ) : (
          variable.name
        )}
      </th>
      <td class={value === null ? "value muted" : "value"}>{shown(value, variable.kind)}</td>
    </tr>
  );
}

/** The first elements of an array, and a later one if that has just been written, row by row. */
function ArrayRows({ variable, valueAt, written, limit }) {
  const size = sizeOf(variable.shape);
  const offsets = [...new Set([...Array(Math.min(size, limit)).keys(), ...written])];
  const rowOf = (offset) => Math.floor(offset / variable.shape.at(-1));
  const rows = [...Map.groupBy(offsets, rowOf).values()];
  return (
    <>
      <tr class="array">
        <td class="address">{variable.address}</td>
        <th scope="row" colSpan={2}>
          {variable.name} <small class="muted">{typeOf(variable)}</small>
        </th>
      </tr>
      <tr>
        <td colSpan={3}>
          {rows.map((row) => (
            <div class="elements">
              {row.map((offset) => (
                <Element {...{ variable, valueAt, offset }} isWritten={written.includes(offset)} />
              ))}
              {row === rows.at(-1) && size > offsets.length && <span class="muted">…</span>}
            </div>
          ))}
        </td>
      </tr>
    </>
  );
}

function Element({ variable, valueAt, offset, isWritten }) {
  const value = valueAt(offset);
  const indexes = indexesAt(offset, variable.shape);
  return (
    <span
      class={isWritten ? "element written" : "element"}
      data-follow={isWritten || undefined}
      title={`${variable.name}${indexes} at ${variable.address + offset}`}
    >
      <small>{indexes}</small>
      {value === null ? <span class="muted">·</span> : shown(value, variable.kind)}
    </span>
  );
}
