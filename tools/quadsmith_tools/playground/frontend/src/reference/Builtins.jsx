import { useSignal } from "@preact/signals";
import { Prose } from "../controls/Prose.jsx";
import { dialect } from "../session.js";
import { Remarks } from "./Remarks.jsx";

export function Builtins() {
  const query = useSignal("");
  const { rows, remarks } = dialect.value.builtins;
  const wanted = query.value.trim().toLowerCase();
  const found = rows.filter((row) => row.join(" ").toLowerCase().includes(wanted));
  return (
    <div class="reference">
      <input
        type="search"
        aria-label="Search the built-ins"
        placeholder="Search"
        hidden={rows.length === 0}
        onInput={(event) => (query.value = event.target.value)}
      />
      <dl>
        {found.map(([signatures, meaning]) => (
          <div>
            <dt>
              <Prose text={signatures} />
            </dt>
            <dd>
              <Prose text={meaning} />
            </dd>
          </div>
        ))}
      </dl>
      <Remarks remarks={wanted && found.length === 0 ? ["No built-in matches."] : remarks} />
    </div>
  );
}
