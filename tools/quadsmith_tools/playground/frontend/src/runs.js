// Checks the source as it changes, and runs or traces it on request.

import { batch, computed, effect, signal } from "@preact/signals";
import * as api from "./api.js";
import { afterPause } from "./pausing.js";
import { locator } from "./positions.js";
import { breakpoints, complain, dialect, input, isStepping, notice, source } from "./session.js";

const BUSY_POLL_MS = 30;
const WAITING_POLL_MS = 1000;

/** The id of the run that is under way. */
export const running = signal(null);
/** What the run has printed and what has been typed into it, as pieces with `text` and `isTyped`. */
export const transcript = signal([]);
export const isWaiting = signal(false);
/** The answer to the last run or trace, with the dialect, source and input that it is about. */
export const result = signal(null);
const checked = signal(null);

export const isCurrent = (answer) =>
  answer?.source === source.value && answer.dialect === dialect.value;

export const isOutdated = computed(
  () => result.value && !(isCurrent(result.value) && result.value.input === input.value),
);

/** The errors in the source as it stands, or null while that is not known. */
export const errors = computed(() => {
  const answer = [result.value, checked.value].find(isCurrent);
  const locate = locator(source.value);
  return answer?.diagnostics.map((error) => ({ ...error, ...locate(error) })) ?? null;
});

export async function run() {
  isStepping.value = false;
  const answer = await execute("run", { input: input.value });
  if (answer) result.value = answer;
}

export async function step() {
  isStepping.value = false;
  const lines = breakpoints.value;
  const answer = await execute("trace", { input: input.value, breakpoints: lines });
  if (!answer) return;
  batch(() => {
    result.value = { ...answer, opensAt: lines.length > 0 ? 1 : 0 };
    isStepping.value = Boolean(answer.trace);
    if (!answer.trace && answer.status === "ok") {
      notice.value = { text: "The program has ended without reaching a breakpoint." };
    }
  });
}

/** Runs the program again, and records from the end of this part, or from the next of the lines. */
export async function recordOn(lines) {
  const { trace, input: given, typed } = result.value;
  const skip = trace.skipped + trace.steps.length;
  const answer = await execute("trace", { input: given || typed, skip, breakpoints: lines });
  if (answer?.trace) {
    batch(() => {
      result.value = { ...answer, typed: typed + answer.typed, opensAt: lines.length > 0 ? 1 : 0 };
      isStepping.value = true;
    });
  } else if (answer) {
    const why = answer.failure ?? answer.diagnostics[0]?.message ?? "the program ends first";
    notice.value = { text: `The recording did not get there: ${why}.` };
  }
}

let askAtOnce = () => {};

export function stop() {
  if (!running.value) return;
  api.post("stop", { id: running.value }, { keepalive: true }).catch(complain);
  isWaiting.value = false;
  askAtOnce();
}

export async function type(text, end = false) {
  batch(() => {
    isWaiting.value = false;
    transcript.value = [...transcript.value, { text, isTyped: true }];
  });
  await api.post("console", { id: running.value, input: text, end }).catch(complain);
  askAtOnce();
}

async function execute(route, fields) {
  stop();
  const id = crypto.randomUUID();
  const program = { dialect: dialect.value, source: source.value, input: input.value };
  batch(() => {
    running.value = id;
    transcript.value = [];
    isWaiting.value = false;
    if (notice.value?.isError) notice.value = null;
  });
  const ways = { id, dialect: program.dialect.name, live: true, interactive: !program.input };
  const started = api.post(route, { ...program, ...fields, ...ways });
  const answer = await started.then(() => watch(id)).catch(complain);
  if (running.value !== id) return null;
  const typed = transcript.value.flatMap(({ text, isTyped }) => (isTyped ? text : [])).join("");
  batch(() => ([running.value, isWaiting.value] = [null, false]));
  return answer && { ...answer, ...program, id, typed };
}

async function watch(id) {
  for (;;) {
    const typedBefore = transcript.value.filter(({ isTyped }) => isTyped).length;
    const { output, waiting, answer } = await api.post("console", { id });
    if (running.value === id) {
      batch(() => {
        if (output) transcript.value = [...transcript.value, { text: output }];
        // News that set out before the last line was typed is stale.
        const isFresh = transcript.value.filter(({ isTyped }) => isTyped).length === typedBefore;
        isWaiting.value = waiting && isFresh;
        if (isWaiting.value) isStepping.value = false;
      });
    }
    if (answer) return answer;
    await new Promise((wake) => {
      setTimeout(wake, isWaiting.value ? WAITING_POLL_MS : BUSY_POLL_MS);
      if (running.value === id) askAtOnce = wake;
    });
  }
}

effect(function checkAfterPause() {
  return afterPause("check", {}, checked);
});

computed(() => dialect.value?.name).subscribe(function forgetOtherDialect() {
  stop();
  running.value = null;
  result.value = null;
  transcript.value = [];
});

addEventListener("pagehide", stop);
