import { pointer, useFollowing } from "./following.js";
import { covers, isWithin, litNode, litQuads, litSpan, pointed } from "./pointing.js";

const DEEPEST_MARGIN = 24;

const lit = (isLit) => (isLit ? "lit" : undefined);

function Table({ origin, class: style = "", heads, children }) {
  return (
    <table class={`rows ${style}`} ref={useFollowing(origin)}>
      <thead>
        <tr>
          {heads.map((head) => (
            <th>{head}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Tokens({ rows }) {
  const { span, position } = pointed.value ?? {};
  const isLit = (row) => (span ? isWithin(row, span) : covers(row, position));
  return (
    <Table origin="tokens" heads={["Place", "Kind", "Text"]}>
      {rows.map((row) => (
        <tr class={lit(isLit(row))} {...pointer("tokens", row)}>
          <td class="muted">{row.place}</td>
          <td class={`tok-${row.kind}`}>{row.kind}</td>
          <td>{row.text}</td>
        </tr>
      ))}
    </Table>
  );
}

export function Tree({ rows }) {
  const node = litNode.value;
  const inside = (row) => node && row.span && row.depth > node.depth && isWithin(row, node);
  return (
    <ul class="tree" ref={useFollowing("tree")}>
      {rows.map((row) => (
        <li
          class={lit(row === node) ?? (inside(row) ? "same-line" : undefined)}
          style={{ "--depth": Math.min(row.depth, DEEPEST_MARGIN) }}
          {...pointer("tree", row, { node: row })}
        >
          {row.field && <span class="muted">{row.field}: </span>}
          <b>{row.kind}</b>
          {row.details.map(([name, value]) => (
            <span class="detail">
              <small>{name}</small> {value}
            </span>
          ))}
        </li>
      ))}
    </ul>
  );
}

export function Symbols({ rows }) {
  const position = pointed.value?.position ?? litSpan.value?.from;
  const isLit = (row) => [row, ...row.uses].some((span) => covers(span, position));
  return (
    <Table origin="symbols" heads={["Scope", "Name", "Role", "Type", "Address"]}>
      {rows.map((row) => (
        <tr class={lit(isLit(row))} {...pointer("symbols", row)}>
          <td class="muted">{row.scope}</td>
          <th scope="row">{row.name}</th>
          <td>{row.role}</td>
          <td class="tok-typeName">{row.type}</td>
          <td>{row.address}</td>
        </tr>
      ))}
    </Table>
  );
}

export function QuadList({ rows, all }) {
  const names = new Map(all.functions.map(({ start, name }) => [start, name]));
  return (
    <Table origin="quads" class="quad-rows" heads={["#", "Operator", "Left", "Right", "Result"]}>
      {rows.map((row, number) => [
        names.has(number) && (
          <tr class="function-name">
            <th colSpan={5}>{names.get(number)}</th>
          </tr>
        ),
        <tr class={lit(litQuads.value.has(row))} {...pointer("quads", row, { quads: [row] })}>
          <td class="muted">{number}</td>
          <td class="tok-keyword">{row.operator}</td>
          {row.fields.map((field, index) => (
            <td title={field}>
              {field} {row.addresses[index] !== null && <small>@{row.addresses[index]}</small>}
            </td>
          ))}
        </tr>,
      ])}
    </Table>
  );
}
