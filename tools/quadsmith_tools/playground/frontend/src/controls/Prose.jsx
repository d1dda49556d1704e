/** A message from the toolkit, which quotes source between backticks. */
export function Prose({ text }) {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? <code>{piece}</code> : piece));
}
