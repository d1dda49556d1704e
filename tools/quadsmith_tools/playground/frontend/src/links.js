// A link carries a program in its fragment, which no server gets to see.

import { chooseDialect, complain, dialect, input, notice, openWork, source } from "./session.js";

export async function share() {
  const parts = { dialect: dialect.value.name, source: source.value, input: input.value };
  const link = `${location.origin}${location.pathname}#${new URLSearchParams(parts)}`;
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notice.value = { text: isCopied ? "The link is copied." : "Copy this link:", link };
}

/** Opens the program of the address, as it would an example. Nothing runs. */
export async function followLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  if (!parts.has("source") || !dialect.value) return;
  const name = parts.get("dialect") ?? dialect.value.name;
  const [known, failure] = [dialect.value, notice.value];
  if (name !== known.name) await chooseDialect(name);
  if (notice.value?.isError && notice.value !== failure) {
    return complain(new Error(`The link cannot be opened: ${notice.value.text}`));
  }
  // A reload must not open it again, over what has been written since.
  history.replaceState(null, "", location.pathname);
  const text = (key) => (parts.get(key) ?? "").replace(/\r\n?/g, "\n");
  openWork({ source: text("source"), input: text("input") }, "The link");
}
