import { effect, signal } from "@preact/signals";
import { recall, remember } from "../storage.js";
import { Segmented } from "./Segmented.jsx";

const scale = signal(recall("display")?.scale ?? "1.0");
export const theme = signal(recall("display")?.theme ?? "light dark");

effect(() => {
  document.documentElement.style.setProperty("--scale", scale.value);
  document.documentElement.style.colorScheme = theme.value;
  remember("display", { scale: scale.value, theme: theme.value });
});

/** Text size and theme, for a projector. */
export function Display() {
  return (
    <>
      <button class="quiet" popovertarget="display">
        Display
      </button>
      <div id="display" popover="auto">
        <Segmented
          label="Text size"
          options={{ "1.0": "Normal", 1.25: "Large", 1.5: "Huge" }}
          chosen={scale}
        />
        <Segmented
          label="Theme"
          options={{ "light dark": "System", light: "Light", dark: "Dark" }}
          chosen={theme}
        />
      </div>
    </>
  );
}
