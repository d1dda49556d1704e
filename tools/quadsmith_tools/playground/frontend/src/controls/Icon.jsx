const PATHS = {
  play: "M4 2.5v11l9.5-5.5z",
  pause: "M3.5 3h3v10h-3zM9.5 3h3v10h-3z",
  stop: "M3.5 3.5h9v9h-9z",
  first: "M2.5 3h2v10h-2zM13.5 3v10L5.5 8z",
  last: "M11.5 3h2v10h-2zM2.5 3v10l8-5z",
  back: "M10 2l1.5 1.5L7 8l4.5 4.5L10 14 4 8z",
  forward: "M6 2L4.5 3.5 9 8l-4.5 4.5L6 14l6-6z",
  upload: "M8 1.5L12.5 6H9v5H7V6H3.5zM2 12.5h12v2H2z",
  download: "M8 11L3.5 6.5H7v-5h2v5h3.5zM2 12.5h12v2H2z",
};

export function Icon({ name }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
