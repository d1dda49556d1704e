// Source to blocks: a whole program with its comments, or an example for the toolbox.

import { requireDrawable } from "./bounds.js";
import { stackFrom } from "./language.js";
import { Parser } from "./parser.js";

/** The root block of a program, and the piece of source that each block's id stands for. */
export function blocksFromSource(source, language) {
  const parser = new Parser(source, language);
  const root = parser.whole(language.root);
  requireDrawable([root]);
  const nodes = [...descendants(root)];
  const statements = nodes.filter((node) => language.isStatement(node));
  for (const [position, text] of parser.scanner.comments) {
    addComment(commentOwner(position, source, root, statements), text);
  }
  const batch = Math.random().toString(36).slice(2);
  nodes.forEach((node, index) => (node.id = `${batch}-${index}`));
  return { root, spans: nodes.map(({ id, from, to }) => ({ id, from, to })) };
}

/** The example of a block or of a list's item. Its innermost values give way to a dropped block. */
export function exampleOf(definition, language) {
  const root = new Parser(definition.example, language).whole(definition);
  const isLeaf = (node) => Object.keys(node.inputs).length === 0;
  for (const input of [...descendants(root)].flatMap((node) => Object.values(node.inputs))) {
    if (isLeaf(input.block)) {
      input.shadow = input.block;
      delete input.block;
    }
  }
  return root;
}

/** A node and all inside it, in the order of the source. */
function* descendants(node) {
  yield node;
  for (const { block } of Object.values(node.inputs)) {
    for (const child of stackFrom(block)) yield* descendants(child);
  }
}

/** A comment is about the statement that shares its line, or else the next one. */
function commentOwner(position, source, root, statements) {
  if (position < root.from) return root;
  const lineStart = source.lastIndexOf("\n", position) + 1;
  return statements.find((node) => node.from >= lineStart) ?? root;
}

function addComment(node, line) {
  const before = node.icons?.comment.text;
  node.icons = { comment: { text: before === undefined ? line : `${before}\n${line}` } };
}
