/** A row of buttons of which one is pressed. `options` gives the caption of each value. */
export function Segmented({ label, options, chosen }) {
  return (
    <div class="segmented" role="group" aria-label={label}>
      {Object.entries(options).map(([value, caption]) => (
        <button aria-pressed={chosen.value === value} onClick={() => (chosen.value = value)}>
          {caption}
        </button>
      ))}
    </div>
  );
}
