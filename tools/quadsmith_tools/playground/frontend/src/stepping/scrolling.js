import { useLayoutEffect, useRef } from "preact/hooks";

const MARGIN = 40;

/**
 * A ref for a scrolling box, which brings its element with `data-follow` into view whenever
 * `key` changes. `scrollIntoView` would move the whole page on a narrow screen.
 */
export function useFollow(key) {
  const box = useRef();
  useLayoutEffect(() => {
    const target = box.current.querySelector("[data-follow]")?.getBoundingClientRect();
    const { top, bottom } = box.current.getBoundingClientRect();
    if (target && (target.top < top + MARGIN || target.bottom > bottom - MARGIN / 2)) {
      box.current.scrollTop += target.top - (top + bottom) / 2;
    }
  }, [key]);
  return box;
}
