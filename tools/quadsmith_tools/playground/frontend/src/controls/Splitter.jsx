import { useMemo } from "preact/hooks";
import { signal } from "@preact/signals";
import { recall, remember } from "../storage.js";

const KEY_STEPS = { ArrowLeft: -3, ArrowUp: -3, ArrowRight: 3, ArrowDown: 3 };

/** The sizes that the user has given a view's panes, as CSS variables in percent of the view. */
export function useSplits(view) {
  const sizes = useMemo(() => signal(recall(`splits/${view}`) ?? {}), [view]);
  const set = (name, percent) => {
    sizes.value = { ...sizes.value, [name]: Math.max(12, Math.min(80, percent)) };
    remember(`splits/${view}`, sizes.value);
  };
  const entries = Object.entries(sizes.value).map(([name, size]) => [`--${name}`, `${size}%`]);
  return { style: Object.fromEntries(entries), sizes, set };
}

/** A handle that covers its pane's track of the grid, and can be dragged at the far edge. */
export function Splitter({ splits, name, isLevel }) {
  const [start, size, axis] = isLevel ? ["top", "height", "clientY"] : ["left", "width", "clientX"];
  const resize = (handle, pixelsFor, change = 0) => {
    const track = handle.parentElement.getBoundingClientRect();
    const main = handle.closest("main");
    const room =
      main.getBoundingClientRect()[size] - 2 * parseFloat(getComputedStyle(main).padding);
    splits.set(name, (100 * pixelsFor(track)) / room + change);
  };
  const onPointerMove = (event) => {
    if (!event.target.hasPointerCapture(event.pointerId)) return;
    resize(event.target, (track) => event[axis] - track[start]);
  };
  const onKeyDown = (event) => {
    if (!KEY_STEPS[event.key]) return;
    event.stopPropagation();
    resize(event.target, (track) => track[size], KEY_STEPS[event.key]);
  };
  return (
    <div class={`splitter ${name}`}>
      <div
        role="separator"
        aria-label={`Size of the ${name} pane`}
        aria-orientation={isLevel ? "horizontal" : "vertical"}
        aria-valuenow={Math.round(splits.sizes.value[name] ?? 50)}
        tabIndex={0}
        onPointerDown={(event) => event.target.setPointerCapture(event.pointerId)}
        {...{ onPointerMove, onKeyDown }}
      />
    </div>
  );
}
