// What the user is working on: a dialect, a source and an input, kept for each dialect.

import { batch, effect, signal } from "@preact/signals";
import * as api from "./api.js";
import { isOwn, keep, recallSession, recallWork, setAside } from "./keeping.js";

export const dialects = signal([]);
export const dialect = signal(null);
export const source = signal("");
export const input = signal("");
export const fileName = signal("");
/** How the user edits: "code", "stages" or "blocks". */
export const view = signal("code");
/** Whether the stepper covers that view. */
export const isStepping = signal(false);
/** The message across the top of the page: its `text` and, perhaps, a way to `undo`. */
export const notice = signal(null);
/** The piece of source that the editor is asked to show and select. */
export const revealed = signal(null);

/** The numbers of the lines that have a breakpoint. */
export const breakpoints = signal([]);

export function complain(error) {
  notice.value = { text: error.message, isError: true };
}

/** Gives the server's list of dialects, or nothing if it does not answer. */
export async function start() {
  const listed = await api.get("dialects").catch(complain);
  if (!listed) return null;
  dialects.value = listed.dialects;
  const last = recallSession();
  const usable = dialects.value.filter(({ error }) => !error).map(({ name }) => name);
  await chooseDialect([listed.first, last?.dialect, ...usable].find((n) => usable.includes(n)));
  if (last?.view === "stages" || (last?.view === "blocks" && dialect.value?.blocks)) {
    view.value = last.view;
  }
  effect(saveWork);
  return listed;
}

let latestChoice = null;

export async function chooseDialect(name) {
  latestChoice = name;
  try {
    const chosen = await api.get(`dialects/${encodeURIComponent(name)}`);
    if (name !== latestChoice) return;
    batch(() => {
      dialect.value = chosen;
      notice.value = null;
      setWork(recallWork(chosen) ?? chosen.examples[0] ?? {});
      isStepping.value = false;
      if (!chosen.blocks && view.value === "blocks") view.value = "code";
    });
  } catch (error) {
    complain(error);
  }
}

/** Puts an example or a file in the place of the user's work, and offers to bring that back. */
export function openWork(work, origin = work.name) {
  const before = currentWork();
  const isLoss = isOwn(dialect.value, before) && before.source !== work.source;
  if (isLoss) setAside(dialect.value, before);
  batch(() => {
    setWork(work);
    isStepping.value = false;
    const undo = () => {
      setAside(dialect.value, currentWork());
      setWork(before);
    };
    if (isLoss) notice.value = { text: `${origin} replaced your source.`, undo };
    else if (!notice.value?.undo) notice.value = null;
  });
}

/** Opens a file, in another dialect if its suffix belongs to that one. */
export async function upload(file) {
  try {
    const text = await api.decode(file);
    const fits = ({ suffixes = [] }) =>
      suffixes.some((suffix) => file.name.toLowerCase().endsWith(suffix.toLowerCase()));
    const owner = fits(dialect.value) ? null : dialects.value.find(fits);
    if (owner) await chooseDialect(owner.name);
    openWork({ name: file.name, source: text, input: input.value });
  } catch (error) {
    complain(new Error(`${file.name} cannot be opened. ${error.message}`));
  }
}

export function reveal(place) {
  batch(() => {
    isStepping.value = false;
    revealed.value = { ...place };
  });
}

function currentWork() {
  return { name: fileName.value, source: source.value, input: input.value };
}

function setWork(work) {
  batch(() => {
    fileName.value = work.name ?? `program${dialect.value.suffixes[0] ?? ".txt"}`;
    source.value = work.source ?? "";
    input.value = work.input ?? "";
    breakpoints.value = [];
  });
}

function saveWork() {
  if (!dialect.value) return;
  if (!keep(dialect.value, view.value, currentWork())) {
    complain(new Error("This browser cannot keep your work. Download it before you leave."));
  }
}
