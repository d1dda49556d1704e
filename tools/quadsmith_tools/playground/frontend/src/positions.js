// The server counts lines and code points from 1; JavaScript counts UTF-16 units from 0.

/** A function that gives `from` and `to` in this source for anything with lines and columns. */
export function locator(source) {
  const lines = source.split("\n");
  const starts = [0];
  for (const line of lines) starts.push(starts.at(-1) + line.length + 1);
  const offset = (line, column) => {
    if (line > lines.length) return source.length;
    return starts[line - 1] + [...lines[line - 1]].slice(0, column - 1).join("").length;
  };
  return (place) => ({
    from: offset(place.line, place.column),
    to: offset(place.end_line, place.end_column),
  });
}

/** A function that turns a span in code points into `from` and `to` in this source. */
export function spanner(source) {
  if (!/[\ud800-\udfff]/.test(source)) return ([from, to]) => ({ from, to });
  const offsets = [0];
  for (const character of source) offsets.push(offsets.at(-1) + character.length);
  return ([from, to]) => ({ from: offsets[from], to: offsets[to] ?? source.length });
}
