import { useMemo } from "preact/hooks";
import { Display } from "./controls/Display.jsx";
import { Icon } from "./controls/Icon.jsx";
import { earlier, revision } from "./keeping.js";
import { share } from "./links.js";
import { run, running, step, stop } from "./runs.js";
import { chooseDialect, dialect, dialects, isStepping, openWork, view } from "./session.js";

export function Header() {
  return (
    <header class="top">
      <h1>
        <img src="icon.svg" alt="" width="22" height="22" /> <span>Quadsmith</span>
      </h1>
      <DialectMenu />
      <ExampleMenu />
      <nav class="segmented" aria-label="View">
        <ViewButton name="code">Code</ViewButton>
        {dialect.value.blocks && <ViewButton name="blocks">Blocks</ViewButton>}
        <ViewButton name="stages">Stages</ViewButton>
        <button aria-pressed={isStepping.value} onClick={step} title="Ctrl+Shift+Enter">
          Step
        </button>
      </nav>
      <div class="extras">
        <button class="quiet" onClick={share}>
          Share
        </button>
        <Display />
      </div>
      <div class="actions">
        <button class="primary" onClick={run} title="Ctrl+Enter">
          <Icon name="play" /> Run
        </button>
        <button onClick={stop} disabled={!running.value} title="Ctrl+.">
          <Icon name="stop" /> Stop
        </button>
      </div>
    </header>
  );
}

function DialectMenu() {
  const choose = async ({ target }) => {
    await chooseDialect(target.value);
    // A dialect that fails to load must not stay in the menu as the chosen one.
    target.value = dialect.value.name;
  };
  return (
    <select
      aria-label="Dialect"
      title={dialect.value.description}
      value={dialect.value.name}
      onChange={choose}
    >
      {dialects.value.map(({ name, error }) => (
        <option value={name}>{error ? `${name} (broken)` : name}</option>
      ))}
    </select>
  );
}

/** The examples, and under them the user's programs that something has replaced. */
function ExampleMenu() {
  const { examples } = dialect.value;
  const kept = useMemo(() => earlier(dialect.value), [dialect.value, revision.value]);
  const choose = ({ target }) => {
    openWork([null, ...examples, ...kept][target.selectedIndex]);
    target.value = "";
  };
  // On a closed menu these keys would choose at once, so they open it instead.
  const onKeyDown = (event) => {
    const moves = /^(Arrow|Page|Home|End|\S$)/.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (!moves || event.altKey || event.target !== event.currentTarget) return;
    event.preventDefault();
    event.target.showPicker?.();
  };
  const isEmpty = examples.length + kept.length === 0;
  return (
    <select aria-label="Example" onChange={choose} onKeyDown={onKeyDown} disabled={isEmpty}>
      <option value="" hidden>
        Examples…
      </option>
      {examples.map(({ name }) => (
        <option>{name}</option>
      ))}
      {kept.length > 0 && (
        <optgroup label="Your earlier programs">
          {kept.map(({ time, source }) => (
            <option>
              {new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" })}{" "}
              {source.trim().replace(/\s+/g, " ").slice(0, 40)}
            </option>
          ))}
        </optgroup>
      )}
    </select>
  );
}

function ViewButton({ name, children }) {
  const show = () => {
    view.value = name;
    isStepping.value = false;
  };
  return (
    <button aria-pressed={view.value === name && !isStepping.value} onClick={show}>
      {children}
    </button>
  );
}
