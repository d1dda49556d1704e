import { useFollow } from "./scrolling.js";

// A long listing is drawn a page at a time, with a page to spare on each side.
const PAGE = 200;

/** The listing. The current quad is lit, the others of its line are tinted, the next has an arrow. */
export function Quads({ trace, current, next }) {
  const focus = current ?? next ?? 0;
  const box = useFollow(focus);
  const first = Math.max(0, (Math.floor(focus / PAGE) - 1) * PAGE);
  const starts = new Map(trace.functions.map(({ name, start }) => [start, name]));
  const lighting = (quad, number) => {
    if (number === current) return "lit";
    return quad.line === trace.quads[current]?.line ? "same-line" : undefined;
  };

  const rows = trace.quads.slice(first, first + 3 * PAGE).map((quad, index) => {
    const number = first + index;
    return [
      starts.has(number) && (
        <tr class="function-name">
          <th colSpan={5}>{starts.get(number)}</th>
        </tr>
      ),
      <tr
        class={lighting(quad, number)}
        aria-current={number === current ? "step" : undefined}
        data-follow={number === focus || undefined}
      >
        <td class={number === next ? "number next" : "number"}>{number}</td>
        <td class="operator">{quad.operator}</td>
        {[quad.left, quad.right, quad.result].map((name) => (
          <td title={name}>{name}</td>
        ))}
      </tr>,
    ];
  });
  return (
    <div class="scroll" ref={box} tabIndex={0}>
      <table class="quads">
        <thead>
          <tr>
            <th class="number">#</th>
            <th class="operator">Operator</th>
            <th>Left</th>
            <th>Right</th>
            <th>Result</th>
          </tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
    </div>
  );
}
