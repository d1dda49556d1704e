import { CHARACTER, Diagram, PAD, ROW, curve, layOut } from "../diagrams.jsx";
import { boxesOf } from "./boxes.js";
import { useFollow } from "./scrolling.js";

const GAP = 12;
const ROOM_FOR_LINKS = 36;
const DOT = 12;
const LEAD = 14;

/** All frames in a column, and to their right the objects that they lead to. */
export function HeapDiagram({ trace, state }) {
  const { stack, objects } = boxesOf(trace, state);
  const boxes = new Map([...stack, ...objects].map((box) => [box.id, box]));
  const size = arrange(stack, objects);
  return (
    <div class="scroll heap" ref={useFollow(state)} tabIndex={0}>
      <Diagram {...size} label="Frames and heap">
        {[...boxes.values()].map((box) => (
          <Box box={box} boxes={boxes} isFrame={stack.includes(box)} />
        ))}
        {[...boxes.values()].flatMap((box) =>
          box.rows.map((row, index) => <Arrow {...{ box, row, index, boxes, stack }} />),
        )}
      </Diagram>
    </div>
  );
}

/** Places the boxes, and gives each row that leads to an object a `route` round the others. */
function arrange(stack, objects) {
  for (const box of [...stack, ...objects]) {
    const lengths = box.rows.map(({ label, text = "···" }) => label.length + text.length + 2);
    box.width = 2 * PAD + CHARACTER * Math.max(box.title.length, ...lengths);
    box.height = ROW * (1 + box.rows.length) + 2;
  }
  // To the layout the whole stack is one node, so that it stays a column.
  const width = Math.max(...stack.map((box) => box.width));
  const height = stack.reduce((sum, box) => sum + box.height + GAP, -GAP);
  const column = { id: "stack", width, height };
  const ids = new Set(objects.map(({ id }) => id));
  const edges = [...stack, ...objects].flatMap(({ id, rows }) =>
    rows
      .filter(({ target }) => ids.has(target?.box) && target.box !== id)
      .map((row) => (row.route = { from: ids.has(id) ? id : column.id, to: row.target.box })),
  );
  const hasLinks = stack.some(({ rows }) => rows.some(({ isLink }) => isLink));
  const marginx = GAP + (hasLinks ? ROOM_FOR_LINKS : 0);
  const options = { rankdir: "LR", ranksep: 44, nodesep: 22, edgesep: 12, marginx };
  const size = layOut([column, ...objects], edges, options, true);
  let y = column.y;
  for (const box of stack) {
    Object.assign(box, { x: column.x, y, width });
    y += box.height + GAP;
  }
  return { width: size.width + 2 * GAP, height: size.height };
}

function Box({ box, boxes, isFrame }) {
  const { x, y, width, height, title, rows, isRunning } = box;
  const style = ["box", isFrame ? "frame" : "object", isRunning ? "running" : ""].join(" ");
  return (
    <g class={style} transform={`translate(${x},${y})`} aria-label={title}>
      <rect width={width} height={height} rx="5" />
      <rect class="head" x="1" y="1" width={width - 2} height={ROW - 1} rx="4" />
      <text class="title" x={PAD} y={ROW / 2 + 1}>
        {title}
      </text>
      {rows.map(({ label, text, target, isWritten }, index) => (
        <g
          class={isWritten ? "row written" : "row"}
          data-follow={isWritten || undefined}
          transform={`translate(0,${ROW * (index + 1)})`}
        >
          <rect x="1" width={width - 2} height={ROW} />
          <text class="label" x={PAD} y={ROW / 2}>
            {label}
          </text>
          <text x={width - PAD} y={ROW / 2} text-anchor="end">
            {target && !boxes.has(target.box) ? "…" : text}
          </text>
        </g>
      ))}
    </g>
  );
}

/** Links between frames run down the left of the stack. All else leaves from its row's right end. */
function Arrow({ box, row, index, boxes, stack }) {
  const other = boxes.get(row.target?.box);
  if (!other) return null;
  const place = other.rows.findIndex(({ key }) => key !== undefined && key === row.target.key);
  const [y, toY] = [box.y + ROW * (index + 1.5), other.y + ROW * (place + 1.5)];
  const [edge, otherEdge] = [box.x + box.width, other.x + other.width];
  const at = (x, y) => ({ x, y });
  const between = waypoints(row.route?.points ?? [], boxes);
  let points;
  if (stack.includes(other)) {
    const bend = box.x - Math.min(ROOM_FOR_LINKS, 22 + Math.abs(y - toY) / 8);
    points = [at(box.x, y), at(bend, y), at(bend, toY), at(other.x, toY)];
  } else if (other.x > edge) {
    const end = [at(other.x - LEAD, toY), at(other.x, toY)];
    points = [at(edge - DOT, y), at(edge + LEAD, y), ...between, ...end];
  } else {
    // Backwards, it goes over the top of its own box.
    const top = box.y - GAP;
    const over = other === box ? [] : [at(edge + LEAD, top), at(box.x, top), ...between.reverse()];
    const end = [at(otherEdge + 1.5 * LEAD, toY), at(otherEdge, toY)];
    points = [at(edge - DOT, y), at(edge + LEAD, y), ...over, ...end];
  }
  return (
    <g class={["arrow", row.isLink ? "link" : "", row.isWritten ? "written" : ""].join(" ")}>
      <circle cx={points[0].x} cy={y} r="3" />
      <path d={curve(points)} />
    </g>
  );
}

/** From left to right, straight stretches past each column of boxes that a route skips. */
function waypoints(points, boxes) {
  const inner = points.slice(1, -1).sort((a, b) => a.x - b.x);
  return inner.flatMap(({ x, y }) => {
    const beside = [...boxes.values()].filter((box) => box.x < x && x < box.x + box.width);
    if (beside.length === 0) return [];
    const half = Math.max(...beside.map((box) => box.width)) / 2;
    return [-half - LEAD, -half, half, half + LEAD].map((offset) => ({ x: x + offset, y }));
  });
}
