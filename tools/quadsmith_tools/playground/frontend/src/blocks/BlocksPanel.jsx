import { useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { OpenButton, SaveButton } from "../controls/FileButtons.jsx";
import { Panel } from "../controls/Panel.jsx";
import { Prose } from "../controls/Prose.jsx";
import { errors } from "../runs.js";
import { complain, dialect, fileName, input, openWork, source } from "../session.js";
import { recall, remember } from "../storage.js";
import { workspaceFromFile, workspaceToFile } from "./workspace-file.js";

const TYPING_PAUSE_MS = 250;

export function BlocksPanel() {
  const { name, blocks } = dialect.value;
  const host = useRef();
  const canvas = useSignal(null);
  /** The source that the blocks last followed, and why they could not, if they could not. */
  const followed = useSignal({});
  const keep = () => remember(`blocks/${name}`, canvas.value.save());

  useEffect(() => {
    const onEdit = (written) => {
      keep();
      if (written !== null) source.value = written;
    };
    const ready = import("./canvas.js")
      .then(({ Canvas }) => {
        if (blocks.error) throw new Error(blocks.error);
        if (!host.current) return;
        canvas.value = new Canvas(host.current, blocks, recall(`blocks/${name}`), onEdit);
      })
      .catch((error) => complain(new Error(`The blocks cannot be shown: ${error.message}.`)));
    return () => ready.then(() => canvas.value?.dispose());
  }, []);

  useSignalEffect(function followSource() {
    const text = source.value;
    if (!canvas.value) return;
    const follow = () => {
      // This effect hears of a change a frame late, so the timer may outlive its text.
      if (text !== source.peek()) return;
      try {
        canvas.value.show(text);
        followed.value = { source: text };
        keep();
      } catch (error) {
        followed.value = { source: text, obstacle: error.message };
      }
    };
    const timer = setTimeout(follow, "source" in followed.peek() ? TYPING_PAUSE_MS : 0);
    return () => clearTimeout(timer);
  });

  useSignalEffect(function markErrors() {
    if (errors.value && followed.value.source === source.value) {
      canvas.value.mark(followed.value.obstacle ? [] : errors.value);
    }
  });

  const rewrite = () => {
    openWork(
      { name: fileName.value, source: canvas.value.rewrite(), input: input.value },
      "The blocks",
    );
  };
  const importFile = async (file) => {
    try {
      canvas.value.load(workspaceFromFile(await file.text(), name));
      keep();
      rewrite();
    } catch (error) {
      complain(new Error(`${file.name} cannot be imported: ${error.message}.`));
    }
  };

  // The compiler knows better than the blocks where a program has gone wrong.
  const mistake = errors.value?.find(({ code }) => code === "syntax");
  const obstacle =
    followed.value.obstacle &&
    (mistake ? `line ${mistake.line}: ${mistake.message}` : followed.value.obstacle);
  const tools = canvas.value && (
    <>
      <button
        class="quiet"
        onClick={rewrite}
        title="Lay the source out afresh, as the blocks write it"
      >
        Rewrite source
      </button>
      <OpenButton onFile={importFile}>Import</OpenButton>
      <SaveButton
        name={`${fileName.value.replace(/\.[^.]*$/, "")}.blocks.json`}
        getText={() => workspaceToFile(canvas.value.save(), name)}
      >
        Export
      </SaveButton>
    </>
  );
  return (
    <Panel name="blocks" title="Blocks" tools={tools}>
      <div class="canvas-frame" aria-busy={followed.value.source !== source.value}>
        <div class="canvas" ref={host} inert={Boolean(obstacle)} />
        {/* The keyboard plugin puts its list of keys here. */}
        <div id="shortcuts" />
        {obstacle && (
          <div class="obstacle" role="status">
            <p>
              The source cannot be shown as blocks
              {errors.value ? <Prose text={`: ${obstacle}`} /> : null}.
            </p>
            <button onClick={rewrite}>Go back to these blocks</button>
          </div>
        )}
      </div>
    </Panel>
  );
}
