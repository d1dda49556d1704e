// Works out the state of a recorded run at any position, and the positions a line apart.
//
// At position n the first n steps have been taken.

/** The call stack, the memory, the output and the last write. Cells are kept by variable, then offset. */
export function stateAt(trace, position) {
  const newFrame = (owner) => ({ function: owner, cells: new Map(), quad: null });
  const globals = new Map();
  const frames = [newFrame(trace.entry)];
  let output = "";
  let lastWrite = null;

  for (const step of trace.steps.slice(0, position)) {
    frames.at(-1).quad = step.quad;
    if (step.enters !== undefined) frames.push(newFrame(step.enters));
    if (step.leaves) frames.pop();
    output += step.output ?? "";
    if (!step.writes) continue;
    lastWrite = { writes: step.writes, frame: frames.at(-1) };
    for (const [variable, offset, value] of step.writes) {
      const store = trace.variables[variable].segment === "global" ? globals : frames.at(-1).cells;
      if (!store.has(variable)) store.set(variable, new Map());
      store.get(variable).set(offset, value);
    }
  }
  return { frames, globals, output, lastWrite };
}

/** The positions at which a line is done: the next quad is on another line, or a call or a loop begins. */
export function lineStops({ steps, quads }) {
  const stops = [0];
  steps.forEach((step, index) => {
    const next = steps[index + 1];
    const goesOn = next && quads[next.quad].line === quads[step.quad].line && next.quad > step.quad;
    if (!goesOn || step.enters !== undefined || step.leaves) stops.push(index + 1);
  });
  return stops;
}
