// Checks the source as it changes, and runs or traces it on request.

import { batch, computed, effect, signal } from "@preact/signals";
import * as api from "./api.js";
import { locator } from "./positions.js";
import { complain, dialect, input, isStepping, notice, source } from "./session.js";

const CHECK_DELAY_MS = 300;

/** The id of the run that is under way. */
export const running = signal(null);
/** The answer to the last run or trace, with the source that it is about. */
export const result = signal(null);
const checked = signal(null);

/** The errors in the source as it stands, or null while that is not known. */
export const errors = computed(() => {
  const isCurrent = (answer) =>
    answer?.source === source.value && answer.dialect === dialect.value.name;
  const answer = [result.value, checked.value].find(isCurrent);
  const locate = locator(source.value);
  return answer?.diagnostics.map((error) => ({ ...error, ...locate(error) })) ?? null;
});

export async function run() {
  isStepping.value = false;
  await execute("run");
}

export async function step() {
  const answer = await execute("trace");
  if (answer) isStepping.value = Boolean(answer.trace);
}

export function stop() {
  if (running.value) api.post("stop", { id: running.value }).catch(complain);
}

async function execute(route) {
  stop();
  const id = crypto.randomUUID();
  const program = { dialect: dialect.value.name, source: source.value };
  running.value = id;
  if (notice.value?.isError) notice.value = null;
  const answer = await api.post(route, { ...program, input: input.value, id }).catch(complain);
  if (running.value !== id) return null;
  batch(() => {
    running.value = null;
    if (answer) result.value = { ...answer, ...program, id };
  });
  return answer;
}

effect(function checkAfterPause() {
  if (!dialect.value) return;
  const program = { dialect: dialect.value.name, source: source.value };
  const outdated = new AbortController();
  const timer = setTimeout(async () => {
    try {
      checked.value = { ...(await api.post("check", program, outdated.signal)), ...program };
    } catch (error) {
      if (!outdated.signal.aborted) complain(error);
    }
  }, CHECK_DELAY_MS);
  return () => {
    clearTimeout(timer);
    outdated.abort();
  };
});

dialect.subscribe(function forgetOtherDialect() {
  stop();
  running.value = null;
  result.value = null;
});
