// Works out the state of a recorded run at any position, and the positions at which moves stop.
//
// At position n the first n steps have been taken.

/** The call stack, the memory, the output and the last write. Cells are kept by variable, then offset. */
export function stateAt(trace, position) {
  const newFrame = (owner, { static_link = null, references = [] }) => ({
    function: owner,
    cells: new Map(),
    quad: null,
    staticLink: static_link,
    references: new Map(references),
  });
  const [globals, objects] = [new Map(), new Map()];
  const frames = [newFrame(trace.entry, {})];
  let output = "";
  let lastWrite = null;

  for (const step of [...trace.prelude, ...trace.steps.slice(0, position)]) {
    frames.at(-1).quad = step.quad;
    if (step.enters !== undefined) frames.push(newFrame(step.enters, step));
    if (step.leaves) frames.pop();
    output += step.output ?? "";
    for (const id in step.objects) objects.set(Number(id), step.objects[id]);
    const writes = (step.writes ?? []).map(([variable, offset, value, depth]) => {
      const store = depth === null ? globals : frames[depth].cells;
      if (!store.has(variable)) store.set(variable, new Map());
      store.get(variable).set(offset, value);
      return { store, variable, offset };
    });
    // The prelude writes everything, and none of that has just happened.
    if ((step.writes || step.touches) && step.values) lastWrite = { writes, touches: step.touches };
  }
  return { frames, globals, objects, output, lastWrite };
}

/** The value of a variable's cell, which for a parameter by reference lies elsewhere. */
export function valueOf(trace, state, frame, index, offset = 0) {
  const place = frame?.references.get(index);
  if (place?.object) {
    return state.objects.get(place.object)?.cells[place.offset + offset]?.[1] ?? null;
  }
  if (place)
    return valueOf(trace, state, state.frames[place.depth], place.variable, place.offset + offset);
  const cells = (frame?.cells ?? state.globals).get(index);
  return cells?.has(offset) ? cells.get(offset) : trace.variables[index].initial;
}

/** The offsets in a variable that the last write has changed. */
export function writtenIn({ lastWrite, globals }, frame, index) {
  const store = frame?.cells ?? globals;
  const own = lastWrite?.writes.filter((it) => it.store === store && it.variable === index);
  return own?.map(({ offset }) => offset) ?? [];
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

/** For each position, how deep the call is whose quad has just run, counted from the first. */
export function depths({ steps }) {
  let depth = 0;
  const each = steps.map((step) => {
    const own = depth;
    depth += (step.enters !== undefined) - Boolean(step.leaves);
    return own;
  });
  return [0, ...each];
}

/** The first position after `from` at which a line with a breakpoint has just begun. */
export function nextBreak({ steps, quads }, lines, from) {
  const index = steps.findIndex(({ quad }, at) => {
    return at >= from && quads[quad].begins_line && lines.includes(quads[quad].line);
  });
  return index < 0 ? null : index + 1;
}
