import { useSignal } from "@preact/signals";
import { Prose } from "../controls/Prose.jsx";
import { dialect } from "../session.js";

export function Builtins() {
  const query = useSignal("");
  const { builtins } = dialect.value;
  if (builtins.length === 0) return <p class="hint">This dialect has no built-ins.</p>;

  const wanted = query.value.trim().toLowerCase();
  const found = builtins.filter(({ name, summary }) =>
    `${name} ${summary}`.toLowerCase().includes(wanted),
  );
  return (
    <div class="reference">
      <input
        type="search"
        aria-label="Search the built-ins"
        placeholder={`Search ${builtins.length} built-ins`}
        onInput={(event) => (query.value = event.target.value)}
      />
      <dl>
        {found.map(({ signatures, summary }) => (
          <div>
            {signatures.map((signature) => (
              <dt>{signature}</dt>
            ))}
            <dd>
              <Prose text={summary} />
            </dd>
          </div>
        ))}
      </dl>
      {found.length === 0 && <p class="hint">No built-in matches.</p>}
    </div>
  );
}
