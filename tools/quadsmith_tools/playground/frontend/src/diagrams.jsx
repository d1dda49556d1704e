// What the control-flow graph and the heap share. Both are measured in characters of one font.

import { Graph, layout } from "@dagrejs/dagre";
import { useId } from "preact/hooks";

export const FONT = 14;
export const CHARACTER = 0.61 * FONT;
export const ROW = 21;
export const PAD = 8;

/** Gives each node its `x` and `y` at the top left, and each edge its `points`. */
export function layOut(nodes, edges, options, keepsOrder = false) {
  const graph = new Graph({ multigraph: true }).setGraph({ marginx: 12, marginy: 12, ...options });
  for (const node of nodes) graph.setNode(String(node.id), node);
  edges.forEach((edge, index) =>
    graph.setEdge(String(edge.from), String(edge.to), edge, `${index}`),
  );
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder });
  for (const node of nodes) [node.x, node.y] = [node.x - node.width / 2, node.y - node.height / 2];
  return graph.graph();
}

/** A smooth line that is led by the points. */
export function curve(points) {
  const middle = (a, b) => `${(a.x + b.x) / 2},${(a.y + b.y) / 2}`;
  const bends = points.slice(1, -1).map((p, n) => `Q${p.x},${p.y} ${middle(p, points[n + 2])}`);
  const [first, last] = [points[0], points.at(-1)];
  return `M${first.x},${first.y} L${middle(first, points[1])} ${bends.join(" ")} L${last.x},${last.y}`;
}

/** Its size is in `em`, so that it grows with the page's text. */
export function Diagram({ width, height, label, children }) {
  const tip = useId();
  const style = { "--width": `${width / FONT}em` };
  return (
    <svg class="diagram" viewBox={`0 0 ${width} ${height}`} aria-label={label} {...{ style }}>
      <marker
        id={tip}
        viewBox="0 0 8 8"
        refX="7"
        refY="4"
        markerWidth="6"
        markerHeight="6"
        orient="auto"
      >
        <path d="M0,0 L8,4 L0,8 z" />
      </marker>
      <g marker-end={`url(#${tip})`}>{children}</g>
    </svg>
  );
}
