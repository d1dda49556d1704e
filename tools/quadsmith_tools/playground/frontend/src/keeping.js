// Where work is kept. Each tab has its own, the latest of all is there for a new tab, and whatever
// is replaced, by an example or by another tab, goes into a list of earlier programs.

import { signal } from "@preact/signals";
import { recall, remember } from "./storage.js";

const MOST_EARLIER = 30;
const OWN = "sessionStorage";

/** Grows whenever a list of earlier programs may have changed. */
export const revision = signal(0);
addEventListener("storage", () => revision.value++);

export const recallSession = () => recall("session", OWN) ?? recall("session");
export const recallWork = ({ name }) => recall(`work/${name}`, OWN) ?? recall(`work/${name}`);
export const earlier = ({ name }) => recall(`earlier/${name}`) ?? [];

export const isOwn = (dialect, { source = "" }) =>
  Boolean(source.trim()) && !dialect.examples.some((example) => example.source === source);

export function setAside(dialect, work) {
  if (!isOwn(dialect, work)) return;
  const others = earlier(dialect).filter(({ source }) => source !== work.source);
  const all = [{ ...work, time: Date.now() }, ...others].slice(0, MOST_EARLIER);
  // Where the store is full, the oldest make room.
  while (!remember(`earlier/${dialect.name}`, all) && all.length > 1) all.pop();
  revision.value = revision.peek() + 1;
}

/** Says whether the work was stored. */
export function keep(dialect, view, work) {
  const key = `work/${dialect.name}`;
  const [mine, shared] = [recall(key, OWN), recall(key)];
  const isUnchanged = JSON.stringify(mine) === JSON.stringify(work);
  const isAnothers = shared && ![mine?.source, work.source].includes(shared.source);
  if (isAnothers && !isUnchanged) setAside(dialect, shared);
  for (const store of [OWN, undefined]) remember("session", { dialect: dialect.name, view }, store);
  remember(key, work, OWN);
  return (isUnchanged && Boolean(shared)) || remember(key, work);
}
