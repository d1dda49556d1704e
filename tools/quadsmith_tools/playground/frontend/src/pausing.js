// Asks the server about the source once the typing pauses.

import * as api from "./api.js";
import { complain, dialect, source } from "./session.js";
import { pluginMistake } from "./workbench.js";

const PAUSE_MS = 300;

/** For use in an effect: puts the answer into a signal, and gives the function that calls it off. */
export function afterPause(route, fields, answer) {
  if (!dialect.value) return undefined;
  const program = { dialect: dialect.value, source: source.value };
  const outdated = new AbortController();
  const ask = async () => {
    try {
      const body = { ...program, ...fields, dialect: program.dialect.name };
      answer.value = { ...(await api.post(route, body, { signal: outdated.signal })), ...program };
    } catch (error) {
      if (!outdated.signal.aborted && !pluginMistake.peek()) complain(error);
    }
  };
  const timer = setTimeout(ask, answer.peek() ? PAUSE_MS : 0);
  return () => {
    clearTimeout(timer);
    outdated.abort();
  };
}
