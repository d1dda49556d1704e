import { dialect } from "../session.js";

const unique = (items) => [...new Set(items)];

/** The semantic cube, flattened: a row for each pair of types, a column for operators that agree. */
export function Cube() {
  const { cube, conversions } = dialect.value;
  return (
    <div class="reference">
      <Slices title="Left, right" cells={cube.filter(({ operands }) => operands.length === 2)} />
      <Slices title="Operand" cells={cube.filter(({ operands }) => operands.length === 1)} />
      <p class="hint">A cell gives the type of the result; an empty cell is an error.</p>
      {conversions.map(({ source, target, contexts }) => (
        <p class="conversion">
          <code>{source}</code> becomes <code>{target}</code> in: {contexts.join(", ")}
        </p>
      ))}
    </div>
  );
}

function Slices({ title, cells }) {
  if (cells.length === 0) return null;
  const rowOf = ({ operands }) => operands.join(", ");
  const rows = unique(cells.map(rowOf));
  const columns = new Map();
  for (const operator of unique(cells.map((cell) => cell.operator))) {
    const own = cells.filter((cell) => cell.operator === operator);
    const results = rows.map((row) => own.find((cell) => rowOf(cell) === row)?.result);
    const key = results.join();
    columns.set(key, { results, operators: [...(columns.get(key)?.operators ?? []), operator] });
  }
  return (
    <table class="cube">
      <thead>
        <tr>
          <th>{title}</th>
          {[...columns.values()].map(({ operators }) => (
            <th class="operators">{operators.join(" ")}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr>
            <th scope="row">{row}</th>
            {[...columns.values()].map(({ results }) => (
              <td>{results[index]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
