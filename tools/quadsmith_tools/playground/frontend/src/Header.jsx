import { Icon } from "./controls/Icon.jsx";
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
        <button aria-pressed={isStepping.value} onClick={step} title="Ctrl+Shift+Enter">
          Step
        </button>
      </nav>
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

function ExampleMenu() {
  const { examples } = dialect.value;
  const choose = (event) => {
    openWork(examples.find(({ name }) => name === event.target.value));
    event.target.value = "";
  };
  return (
    <select aria-label="Example" onChange={choose} disabled={examples.length === 0}>
      <option value="" hidden>
        Examples…
      </option>
      {examples.map(({ name }) => (
        <option>{name}</option>
      ))}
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
