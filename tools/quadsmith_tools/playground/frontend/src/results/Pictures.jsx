import { SaveButton } from "../controls/FileButtons.jsx";

/** An SVG in an `img` can neither run a script nor load anything. */
export function Pictures({ run }) {
  const { pictures = [], pictures_left_out: leftOut } = run;
  if (pictures.length === 0) return null;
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
