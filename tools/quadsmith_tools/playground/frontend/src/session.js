// What the user is working on: a dialect, a source and an input, kept for each dialect.

import { batch, effect, signal } from "@preact/signals";
import * as api from "./api.js";
import { recall, remember } from "./storage.js";

export const dialects = signal([]);
export const dialect = signal(null);
export const source = signal("");
export const input = signal("");
export const fileName = signal("");
/** How the user edits: "code" or "blocks". */
export const view = signal("code");
/** Whether the stepper covers that view. */
export const isStepping = signal(false);
/** The message across the top of the page: its `text` and, perhaps, a way to `undo`. */
export const notice = signal(null);
/** The piece of source that the editor is asked to show and select. */
export const revealed = signal(null);

export function complain(error) {
  notice.value = { text: error.message, isError: true };
}

export async function start() {
  try {
    dialects.value = (await api.get("dialects")).dialects;
  } catch (error) {
    return complain(error);
  }
  const last = recall("session");
  const usable = dialects.value.filter(({ error }) => !error).map(({ name }) => name);
  await chooseDialect(usable.includes(last?.dialect) ? last.dialect : usable[0]);
  if (last?.view === "blocks" && dialect.value?.blocks) view.value = "blocks";
  effect(saveWork);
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
      setWork(recall(`work/${name}`) ?? chosen.examples[0] ?? {});
      isStepping.value = false;
      if (!chosen.blocks) view.value = "code";
    });
  } catch (error) {
    complain(error);
  }
}

/** Puts an example or a file in the place of the user's work, and offers to bring that back. */
export function openWork(work, origin = work.name) {
  const before = currentWork();
  const isOwn =
    before.source.trim() && !dialect.value.examples.some((e) => e.source === before.source);
  batch(() => {
    setWork(work);
    isStepping.value = false;
    const undo = () => setWork(before);
    notice.value = isOwn ? { text: `${origin} replaced your source.`, undo } : null;
  });
}

/** Opens a file, in another dialect if its suffix belongs to that one. */
export async function upload(file) {
  try {
    const text = await api.decode(file);
    const fits = ({ suffixes = [] }) => suffixes.some((suffix) => file.name.endsWith(suffix));
    const owner = fits(dialect.value) ? null : dialects.value.find(fits);
    if (owner) await chooseDialect(owner.name);
    openWork({ name: file.name, source: text, input: input.value });
  } catch (error) {
    complain(error);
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
  });
}

function saveWork() {
  if (!dialect.value) return;
  const { name } = dialect.value;
  remember("session", { dialect: name, view: view.value });
  if (!remember(`work/${name}`, currentWork())) {
    complain(new Error("This browser cannot keep your work. Download it before you leave."));
  }
}
