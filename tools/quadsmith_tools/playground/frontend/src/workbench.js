// Follows the plugin that the server was started on, as its author saves changes.

import { signal } from "@preact/signals";
import * as api from "./api.js";
import { chooseDialect, dialect, dialects, notice } from "./session.js";

const LOOK_INTERVAL_MS = 500;

/** What is wrong with the plugin as it is saved now. */
export const pluginMistake = signal(null);

export async function watchPlugin() {
  let seen = null;
  for (;;) {
    // While the server is away, the next check or run says so.
    await api
      .get("workbench")
      .then(async (state) => {
        if (state.version !== seen?.version) await takeUp(state, seen);
        seen = state;
      })
      .catch(() => {});
    await new Promise((wake) => setTimeout(wake, LOOK_INTERVAL_MS));
  }
}

async function takeUp({ name, error }, before) {
  pluginMistake.value = error;
  if (!before) return;
  const wasUsable = dialects.value.some((it) => it.name === before.name && !it.error);
  dialects.value = (await api.get("dialects")).dialects;
  if (error) return;
  if (dialect.value.name === name) {
    dialect.value = await api.get(`dialects/${encodeURIComponent(name)}`);
    if (notice.value?.isError) notice.value = null;
  } else if (!wasUsable || dialect.value.name === before.name) {
    await chooseDialect(name);
  }
}
