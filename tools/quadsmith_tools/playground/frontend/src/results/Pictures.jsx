import { SaveButton } from "../controls/FileButtons.jsx";
import { result } from "../runs.js";

export const hasPictures = () => result.value?.pictures?.length > 0;

/** An SVG in an `img` can neither run a script nor load anything. */
export function Pictures() {
  const { pictures = [], pictures_left_out: leftOut } = result.value ?? {};
  if (pictures.length === 0) return <p class="hint">This run has drawn nothing.</p>;
  return (
    <div class="pictures">
      {pictures.map(({ name, svg }) => (
        <figure>
          <img alt={name} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />
          <SaveButton name={`${name}.svg`} getText={() => svg}>
            Save
          </SaveButton>
        </figure>
      ))}
      {leftOut > 0 && <p class="hint">{leftOut.toLocaleString("en")} more are left out.</p>}
    </div>
  );
}
