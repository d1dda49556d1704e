import { dialect } from "../session.js";
import { Remarks } from "./Remarks.jsx";

const unique = (items) => [...new Set(items)];

/** The semantic cube, flattened: a row for each pair of types, a column for operators that agree. */
export function Cube() {
  const { cells, remarks } = dialect.value.cube;
  return (
    <div class="reference">
      <Slices title="Left, right" cells={cells.filter(({ operands }) => operands.length === 2)} />
      <Slices title="Operand" cells={cells.filter(({ operands }) => operands.length === 1)} />
      <Remarks
        remarks={["A cell gives the type of the result; an empty cell is an error.", ...remarks]}
      />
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
