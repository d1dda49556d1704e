import { shown as show } from "../values.js";
import { valueOf } from "./replay.js";

const MOST_FRAMES = 100;

/** The calls under way, innermost first. Picking one shows its locals. */
export function CallStack({ trace, state, shown, onPick }) {
  const { frames } = state;
  const callOf = (frame) => {
    const { name, parameters } = trace.functions[frame.function];
    const argument = (index) => {
      const { shape, kind, name } = trace.variables[index];
      return shape.length > 0 ? name : show(valueOf(trace, state, frame, index), kind);
    };
    return frame === frames[0] ? name : `${name}(${parameters.map(argument).join(", ")})`;
  };
  const lineOf = (frame) => trace.quads[frame.quad ?? trace.functions[frame.function].start].line;
  return (
    <ol class="scroll frames">
      {frames
        .slice(-MOST_FRAMES)
        .reverse()
        .map((frame) => (
          <li>
            <button aria-pressed={frame === shown} onClick={() => onPick(frame)}>
              <span>{callOf(frame)}</span> <span class="muted">line {lineOf(frame)}</span>
            </button>
          </li>
        ))}
      {frames.length > MOST_FRAMES && <li class="hint">and {frames.length - MOST_FRAMES} more</li>}
    </ol>
  );
}
