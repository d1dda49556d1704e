import { useMemo } from "preact/hooks";
import { CHARACTER, Diagram, PAD, ROW, curve, layOut } from "../diagrams.jsx";
import { shortened } from "../values.js";
import { pointer, useFollowing } from "./following.js";
import { litQuads } from "./pointing.js";

const MOST_BLOCKS = 150;

/** A graph of basic blocks for each function. */
export function FlowGraph({ rows, all }) {
  return (
    <div class="graphs" ref={useFollowing("graph")}>
      {rows.map((routine) => (
        <figure>
          <figcaption>{routine.name}</figcaption>
          {routine.blocks.length > MOST_BLOCKS ? (
            <p class="hint">It has too many blocks to be drawn here.</p>
          ) : (
            <FunctionGraph routine={routine} quads={all.quads} />
          )}
        </figure>
      ))}
    </div>
  );
}

function FunctionGraph({ routine, quads }) {
  const { nodes, edges, size } = useMemo(() => arranged(routine, quads), [routine]);
  return (
    <Diagram {...size} label={`Control flow of ${routine.name}`}>
      {edges.map(({ points, label, x, y }) => (
        <g class={`edge ${label}`}>
          <path d={curve(points)} />
          {label && (
            <text x={x} y={y} text-anchor="middle">
              {label}
            </text>
          )}
        </g>
      ))}
      {nodes.map(({ x, y, width, height, lines }) => (
        <g class="box" transform={`translate(${x},${y})`}>
          <rect width={width} height={height} rx="5" />
          {lines.map(({ quad, text }, row) => (
            <g
              class={litQuads.value.has(quad) ? "row lit" : "row"}
              transform={`translate(0,${PAD / 2 + row * ROW})`}
              {...pointer("graph", quad, { quads: [quad] })}
            >
              <rect x="1" width={width - 2} height={ROW} />
              <text x={PAD} y={ROW / 2}>
                {text}
              </text>
            </g>
          ))}
        </g>
      ))}
    </Diagram>
  );
}

function arranged({ blocks }, quads) {
  const nodes = blocks.map(({ start, end }) => {
    const lines = quads.slice(start, end).map((quad, index) => {
      const operands = quad.fields.filter(Boolean).map((field) => shortened(field, 18));
      return { quad, text: `${start + index} ${quad.operator} ${operands.join(", ")}` };
    });
    const width = 2 * PAD + CHARACTER * Math.max(...lines.map(({ text }) => text.length));
    return { id: start, lines, width, height: PAD + ROW * lines.length };
  });
  const edges = blocks.flatMap(({ start, edges }) =>
    edges.map(([to, label]) => ({ from: start, to, label, width: label.length * 8, height: 10 })),
  );
  const { width, height } = layOut(nodes, edges, { ranksep: 34, nodesep: 26 });
  return { nodes, edges, size: { width, height } };
}
