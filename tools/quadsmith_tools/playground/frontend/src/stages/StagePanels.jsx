import { signal, useComputed, useSignalEffect } from "@preact/signals";
import { Tabs } from "../controls/Tabs.jsx";
import { afterPause } from "../pausing.js";
import { Console } from "../results/Console.jsx";
import { hasPictures, Pictures } from "../results/Pictures.jsx";
import { isCurrent, running } from "../runs.js";
import { FlowGraph } from "./FlowGraph.jsx";
import { QuadList, Symbols, Tokens, Tree } from "./Lists.jsx";
import { answer, stages } from "./pointing.js";

const early = signal("Tree");
const late = signal("Quads");
const machineCode = signal(null);

/** Two panes, so that a stage of the front end and one of the back end can be seen together. */
export function StagePanels() {
  const wantsMachineCode = useComputed(() => ["LLVM", "Assembly"].includes(late.value));
  useSignalEffect(() => afterPause("stages", {}, answer));
  useSignalEffect(() => {
    return wantsMachineCode.value
      ? afterPause("stages", { machine_code: true }, machineCode)
      : null;
  });
  useSignalEffect(() => {
    if (running.value) early.value = "Console";
  });

  const stage = (of, key, View) => <Stage all={of.value} name={key} View={View} />;
  const front = {
    Tokens: stage(stages, "tokens", Tokens),
    Tree: stage(stages, "tree", Tree),
    Symbols: stage(stages, "symbols", Symbols),
    Console: <Console />,
    ...((hasPictures() || early.value === "Pictures") && { Pictures: <Pictures /> }),
  };
  const back = {
    Quads: stage(stages, "quads", QuadList),
    Graph: stage(stages, "functions", FlowGraph),
    LLVM: stage(machineCode, "llvm", Text),
    Assembly: stage(machineCode, "asm", Text),
  };
  return (
    <>
      <section class="panel console-panel" aria-label="Front end">
        <Tabs tabs={front} chosen={early} />
      </section>
      <section class="panel inspector-panel" aria-label="Back end">
        <Tabs tabs={back} chosen={late} />
      </section>
    </>
  );
}

function Stage({ all, name, View }) {
  if (!all) return <p class="hint">Compiling…</p>;
  if (!all[name]) return <p class="hint">The program's errors keep it from this stage.</p>;
  const isCut = Array.isArray(all[name]) && all[name].length > all.most_rows;
  return (
    <div class={isCurrent(all) ? "stage" : "stage outdated"}>
      <View rows={all[name]} all={all} />
      {isCut && (
        <p class="hint">
          The rest is left out. <code>tk quads</code> shows it all.
        </p>
      )}
    </div>
  );
}

function Text({ rows }) {
  const styleOf = (line) => (/^(define |[\w".<>]+:)/.test(line) ? "tok-keyword" : undefined);
  const lines = rows.split("\n").slice(0, 5000);
  return (
    <pre>
      {lines.map((line) => (
        <span class={styleOf(line)}>{`${line}\n`}</span>
      ))}
    </pre>
  );
}
