// The stages of the source as it stands, and the piece of it at which the user points.

import { computed, signal } from "@preact/signals";
import { spanner } from "../positions.js";
import { isCurrent } from "../runs.js";
import { view } from "../session.js";

/** The server's last answer. */
export const answer = signal(null);
/** A `position` in the source or a `span` of it, and the `origin`: the pane that is pointed at. */
export const pointed = signal(null);

/** The same with each span as `from` and `to`. */
export const stages = computed(() => {
  if (!answer.value) return null;
  const place = spanner(answer.value.source);
  const placed = (rows) => rows?.map((row) => ({ ...row, ...(row.span && place(row.span)) }));
  const { tokens, tree, quads, symbols } = answer.value;
  return {
    ...answer.value,
    tokens: placed(tokens),
    tree: placed(tree),
    quads: placed(quads),
    symbols: placed(symbols)?.map((row) => ({ ...row, uses: row.uses.map(place) })),
  };
});

export const isWithin = (inner, outer) => inner.from >= outer.from && inner.to <= outer.to;
export const covers = ({ from, to }, position) => from <= position && position < to;

/** The nodes of the tree around what is pointed at, innermost first. */
const nodesAround = computed(() => {
  if (view.value !== "stages" || !pointed.value || !isCurrent(stages.value)) return [];
  const { position, span } = pointed.value;
  const around = (row) => row.span && (span ? isWithin(span, row) : covers(row, position));
  const size = ({ from, to }) => to - from;
  const nodes = (stages.value.tree ?? []).filter((row) => row.depth > 0 && around(row));
  return nodes.sort((a, b) => size(a) - size(b) || b.depth - a.depth);
});

export const litNode = computed(() => pointed.value?.node ?? nodesAround.value[0] ?? null);

/** The quads of the smallest piece that has any: a name alone gives none. */
export const litQuads = computed(() => {
  if (pointed.value?.quads) return new Set(pointed.value.quads);
  for (const node of nodesAround.value) {
    const inside = stages.value.quads?.filter((quad) => isWithin(quad, node)) ?? [];
    if (inside.length > 0) return new Set(inside);
  }
  return new Set();
});

export const litSpan = computed(() => {
  if (view.value !== "stages" || !isCurrent(stages.value)) return null;
  // A quad's own span is where its error would point, which may be no more than an operator.
  if (pointed.value?.quads) return litNode.value ?? pointed.value.span;
  return pointed.value?.span ?? litNode.value;
});
