// Indentation and completion, from the dialect's lexicon alone.

import { autocompletion, completeAnyWord, completeFromList } from "@codemirror/autocomplete";
import { indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState } from "@codemirror/state";

const OPENS = /([{([:]|\b(then|do|else|let|in|begin|repeat))\s*$/i;
const CLOSES = /^\s*([})\]]|(end|in|until)\b)/i;
const GOES_ON = /^\s*(else|elif\b.*):$/;
const REINDENTS = /^\s*([})\]]|else:|elif .*:)$/;
const KINDS = { keywords: "keyword", types: "type", constants: "constant", builtins: "function" };

export function assistance({ lexicon, grammar }, source) {
  const words = Object.entries(KINDS).flatMap(([list, type]) =>
    lexicon[list].map((label) => ({ label, type })),
  );
  const known = new Set(words.map(({ label }) => label));
  const ownWords = async (context) => {
    const found = await completeAnyWord(context);
    return found && { ...found, options: found.options.filter(({ label }) => !known.has(label)) };
  };
  const hasLayout = /\bINDENT\b/.test(grammar);
  const unit = source.match(/^( {2,4}|\t)(?=\S)/m)?.[0] ?? (hasLayout ? "    " : "  ");
  return [
    // Enter still ends the line, unless an entry has been picked with the arrow keys.
    autocompletion({ override: [completeFromList(words), ownWords], selectOnOpen: false }),
    indentUnit.of(unit),
    indentService.of((context, position) => indentation(context, position, hasLayout)),
    EditorState.languageData.of(() => [{ indentOnInput: REINDENTS }]),
    indentOnInput(),
  ];
}

/** That of the last line with any text, one step deeper after an opening and one less at a close. */
function indentation(context, position, hasLayout) {
  const own = context.lineAt(position, 1);
  let above = context.lineAt(
    Math.max(0, own.from - (own.from === context.simulatedBreak ? 0 : 1)),
    -1,
  );
  while (!above.text.trim() && above.from > 0) above = context.lineAt(above.from - 1, -1);
  if (above.from >= own.from && own.from !== context.simulatedBreak) return 0;
  const text = context.textAfterPos(own.from, 1);
  const closes = CLOSES.test(text) || (hasLayout && GOES_ON.test(text));
  const margin = context.countColumn(above.text, above.text.search(/\S|$/));
  const wanted = margin + context.unit * (OPENS.test(above.text) - closes);
  // Only the user knows which `if` an `else` that is already further left belongs to.
  const present = context.countColumn(own.text, own.text.search(/\S|$/));
  return Math.max(0, hasLayout && closes ? Math.min(wanted, present) : wanted);
}
