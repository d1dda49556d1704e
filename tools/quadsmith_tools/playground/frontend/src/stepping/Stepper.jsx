import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { Panel } from "../controls/Panel.jsx";
import { Splitter, useSplits } from "../controls/Splitter.jsx";
import { Errors } from "../results/Errors.jsx";
import { CallStack } from "./CallStack.jsx";
import { Memory } from "./Memory.jsx";
import { Narration } from "./Narration.jsx";
import { Quads } from "./Quads.jsx";
import { stateAt } from "./replay.js";
import { useFollow } from "./scrolling.js";
import { SourceView } from "./SourceView.jsx";
import { Transport } from "./Transport.jsx";

/** Steps through a recorded run. What is lit is the quad that has just run, beside its effect. */
export function Stepper({ run }) {
  const { trace } = run;
  const position = useSignal(Math.min(run.opensAt, trace.steps.length));
  const splits = useSplits("stepping");
  /** The frame that the user picked in the call stack, which holds until the next move. */
  const picked = useSignal(null);

  const state = useMemo(() => stateAt(trace, position.value), [position.value]);
  const [step, next] = [trace.steps[position.value - 1], trace.steps[position.value]];
  const frame = state.frames.includes(picked.value) ? picked.value : state.frames.at(-1);
  const hasFailed = !next && run.status === "run-error";
  const output = useFollow(position.value);

  return (
    <main class={hasFailed ? "stepper failed" : "stepper"} style={splits.style}>
      <section class="panel transport-panel" aria-label="Stepping">
        <Transport trace={trace} position={position} isCut={run.status === "cut"} />
        <Narration run={run} step={step} isLast={!next} />
      </section>
      <Panel name="listing" title="Source">
        <SourceView source={run.source} quad={trace.quads[step?.quad]} />
      </Panel>
      <Panel name="quads" title="Quads">
        <Quads trace={trace} current={step?.quad} next={next?.quad} />
      </Panel>
      <Memory trace={trace} state={state} frame={frame} />
      <Panel name="printed" title="Output so far">
        <div class="scroll" ref={output} tabIndex={0}>
          <pre aria-label="Output so far">{state.output}</pre>
          {hasFailed ? <Errors run={run} /> : <div data-follow />}
        </div>
      </Panel>
      <Panel name="stack" title="Call stack">
        <CallStack
          trace={trace}
          state={state}
          shown={frame}
          onPick={(other) => (picked.value = other)}
        />
      </Panel>
      <Splitter splits={splits} name="left" />
      <Splitter splits={splits} name="middle" />
    </main>
  );
}
