import { Prose } from "../controls/Prose.jsx";

export function Remarks({ remarks }) {
  return remarks.map((remark) => (
    <p class="remark">
      <Prose text={remark} />
    </p>
  ));
}
