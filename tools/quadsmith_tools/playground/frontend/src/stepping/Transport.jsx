import { signal, useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { Icon } from "../controls/Icon.jsx";
import { Segmented } from "../controls/Segmented.jsx";
import { recordOn, running } from "../runs.js";
import { breakpoints } from "../session.js";
import { depths, lineStops, nextBreak } from "./replay.js";

const PLAY_INTERVAL_MS = 700;

const stride = signal("quad");

/** The buttons, the slider and the keys that move through a trace. */
export function Transport({ trace, position, isCut }) {
  const end = trace.steps.length;
  const stops = useMemo(() => lineStops(trace), []);
  const depthAt = useMemo(() => depths(trace), []);
  const isPlaying = useSignal(false);

  const go = (target) => (position.value = Math.max(0, Math.min(end, target)));
  const byQuad = (direction) => go(position.value + direction);
  const byLine = (direction) => {
    const here = position.value;
    go((direction > 0 ? stops.find((at) => at > here) : stops.findLast((at) => at < here)) ?? here);
  };
  const move = (direction) => (stride.value === "line" ? byLine : byQuad)(direction);
  const over = () => {
    const [here, own] = [position.value, depthAt[position.value]];
    const isDone = (at) =>
      at > here && depthAt[at] <= own && trace.steps[at - 1].enters === undefined;
    go(stops.find(isDone) ?? end);
  };
  const out = () => {
    const [here, own] = [position.value, depthAt[position.value]];
    const left = depthAt.findIndex((depth, at) => at > here && depth < own);
    go(left < 0 ? end : left);
  };
  const onward = () => {
    const found = nextBreak(trace, breakpoints.value, position.value);
    if (found === null && isCut && breakpoints.value.length > 0) recordOn(breakpoints.value);
    else go(found ?? end);
  };

  useEffect(() => {
    const keys = {
      ArrowRight: () => move(1),
      ArrowLeft: () => move(-1),
      // A presenter's remote control sends these two.
      PageDown: () => move(1),
      PageUp: () => move(-1),
      Home: () => go(0),
      End: () => go(end),
      o: over,
      u: out,
      c: onward,
    };
    const onKeyDown = (event) => {
      const isOthers = event.target.matches("select, [role=tab], input:not([type=range])");
      if (!keys[event.key] || event.altKey || event.metaKey || event.ctrlKey || isOthers) return;
      event.preventDefault();
      keys[event.key]();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);

  useSignalEffect(() => {
    if (position.value === end) isPlaying.value = false;
    if (!isPlaying.value) return;
    const timer = setTimeout(() => move(1), PLAY_INTERVAL_MS);
    return () => clearTimeout(timer);
  });

  const [atStart, atEnd] = [position.value === 0, position.value === end];
  return (
    <div class="transport">
      <div class="moves">
        <button
          aria-label="To the start"
          title="Home"
          aria-disabled={atStart}
          onClick={() => go(0)}
        >
          <Icon name="first" />
        </button>
        <button title="Left arrow" aria-disabled={atStart} onClick={() => move(-1)}>
          <Icon name="back" /> Back
        </button>
        <button class="primary" title="Right arrow" aria-disabled={atEnd} onClick={() => move(1)}>
          Forward <Icon name="forward" />
        </button>
        <button aria-label="To the end" title="End" aria-disabled={atEnd} onClick={() => go(end)}>
          <Icon name="last" />
        </button>
        <button aria-disabled={atEnd} onClick={() => (isPlaying.value = !isPlaying.value)}>
          <Icon name={isPlaying.value ? "pause" : "play"} /> {isPlaying.value ? "Pause" : "Play"}
        </button>
      </div>
      <div class="moves">
        <button
          title="To the end of a line, without going into calls (O)"
          aria-disabled={atEnd}
          onClick={over}
        >
          Over
        </button>
        <button title="Out of this call (U)" aria-disabled={atEnd} onClick={out}>
          Out
        </button>
        <button
          title="To the next breakpoint; click a line's number to set one (C)"
          disabled={Boolean(running.value)}
          onClick={onward}
        >
          Continue
        </button>
      </div>
      <Segmented
        label="Size of a step"
        options={{ quad: "By quad", line: "By line" }}
        chosen={stride}
      />
      <input
        type="range"
        aria-label="Position"
        max={end}
        value={position.value}
        onInput={(event) => go(event.target.valueAsNumber)}
      />
      <span class="counter">
        Step {(trace.skipped + position.value).toLocaleString("en")} of{" "}
        {(trace.skipped + end).toLocaleString("en")}
      </span>
    </div>
  );
}
