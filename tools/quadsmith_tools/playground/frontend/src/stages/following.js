import { useLayoutEffect, useRef } from "preact/hooks";
import { pointed } from "./pointing.js";

/** A ref for a stage that scrolls to what is lit, unless that is where the user is pointing. */
export function useFollowing(origin) {
  const stage = useRef();
  useLayoutEffect(() => {
    const lit = stage.current?.querySelector(".lit")?.getBoundingClientRect();
    if (!lit || pointed.value?.origin === origin) return;
    const box = stage.current.closest(".scroll");
    const { top, bottom, left, right } = box.getBoundingClientRect();
    if (lit.top < top + 40 || lit.bottom > bottom)
      box.scrollTop += lit.top - (2 * top + bottom) / 3;
    if (lit.left < left || lit.left > right - 80) box.scrollLeft += lit.left - left - 40;
  }, [pointed.value]);
  return stage;
}

/** The handlers with which a row points at its piece of the source. */
export function pointer(origin, { from, to }, more) {
  if (from === undefined) return {};
  const point = () => (pointed.value = { span: { from, to }, origin, ...more });
  return { onMouseEnter: point, onClick: point };
}
