// Beyond these bounds Blockly freezes the page for too long, or the browser's tab crashes.

const MOST_BLOCKS = 5000;
const DEEPEST = 1000;

/** Throws unless these blocks in Blockly's JSON can be drawn. In it, a stack nests too. */
export function requireDrawable(tops) {
  let [count, depth] = [0, 0];
  for (let level = tops; level.length > 0; level = level.flatMap(childrenOf)) {
    count += level.length;
    depth += 1;
    if (count > MOST_BLOCKS) throw new RangeError(`it has more than ${MOST_BLOCKS} blocks`);
    if (depth > DEEPEST) throw new RangeError(`it has a chain of more than ${DEEPEST} blocks`);
  }
}

function childrenOf({ inputs = {}, next = {} }) {
  return [...Object.values(inputs), next].flatMap(({ block, shadow }) => block ?? shadow ?? []);
}
