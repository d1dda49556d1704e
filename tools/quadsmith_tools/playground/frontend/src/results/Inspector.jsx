import { useSignal, useSignalEffect } from "@preact/signals";
import { Tabs } from "../controls/Tabs.jsx";
import { Builtins } from "../reference/Builtins.jsx";
import { Cube } from "../reference/Cube.jsx";
import { Grammar } from "../reference/Grammar.jsx";
import { result, running } from "../runs.js";
import { ChartTab } from "./ChartTab.jsx";
import { Console } from "./Console.jsx";
import { Globals } from "./Globals.jsx";
import { hasPictures, Pictures } from "./Pictures.jsx";

/** Beside the blocks there is room for one panel less, so the console is a tab there. */
export function Inspector({ withConsole }) {
  const chosen = useSignal(withConsole ? "Console" : "Globals");
  useSignalEffect(() => {
    if (withConsole && (running.value || result.value) && chosen.peek() !== "Chart")
      chosen.value = "Console";
    if (hasPictures() && chosen.peek() !== "Chart") chosen.value = "Pictures";
  });
  const tabs = {
    ...(withConsole && { Console: <Console /> }),
    ...((hasPictures() || chosen.value === "Pictures") && { Pictures: <Pictures /> }),
    Globals: <Globals />,
    Chart: <ChartTab />,
    Grammar: <Grammar />,
    Cube: <Cube />,
    "Built-ins": <Builtins />,
  };
  return (
    <section class="panel inspector-panel" aria-label="Results and reference">
      <Tabs tabs={tabs} chosen={chosen} />
    </section>
  );
}
