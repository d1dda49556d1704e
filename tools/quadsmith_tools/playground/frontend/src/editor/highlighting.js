// A CodeMirror language made from the dialect's lexicon.

import { StreamLanguage } from "@codemirror/language";

const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const NUMBER = /^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/;
const WORD_STYLES = {
  keywords: "keyword",
  types: "typeName",
  constants: "bool",
  builtins: "variableName.special",
};

export function languageOf({ lexicon }) {
  const fold = (word) => (lexicon.ignore_case ? word.toLowerCase() : word);
  const styles = new Map(
    Object.entries(WORD_STYLES).flatMap(([list, style]) =>
      lexicon[list].map((word) => [fold(word), style]),
    ),
  );
  // Comments and strings are regions: they run from `open` to `close`, or to the end of the line.
  const regions = [
    ...lexicon.comments.map((it) => ({ ...it, multiline: Boolean(it.close), style: "comment" })),
    ...lexicon.strings.map((it) => ({ ...it, open: it.quote, close: it.quote, style: "string" })),
  ];

  function token(stream, state) {
    state.region ??= regions.find(({ open }) => matchMark(stream, open, lexicon.ignore_case));
    if (state.region) return continueRegion(stream, state, lexicon.ignore_case);
    if (stream.match(NUMBER)) return "number";
    if (stream.match(WORD)) return styles.get(fold(stream.current())) ?? null;
    stream.next();
    return null;
  }

  const line = lexicon.comments.find(({ close }) => !close)?.open;
  const block = lexicon.comments.find(({ close }) => close);
  const brackets = ["(", "[", "{", ...lexicon.strings.map(({ quote }) => quote)];
  return StreamLanguage.define({
    startState: () => ({ region: null, depth: 0 }),
    token,
    languageData: { commentTokens: { line, block }, closeBrackets: { brackets } },
  });
}

// A mark that is a word, as `REM` is, counts only as a whole word.
function matchMark(stream, mark, ignoreCase) {
  const joins = (pair) => /^[\p{L}\p{M}\p{N}_]{2}$/u.test(pair);
  const before = stream.string.charAt(stream.pos - 1);
  const after = stream.string.charAt(stream.pos + mark.length);
  if (joins(before + mark[0]) || joins(mark.at(-1) + after)) return false;
  return Boolean(stream.match(mark, true, ignoreCase));
}

function continueRegion(stream, state, ignoreCase) {
  const { open, close, escapes, multiline, nests, style } = state.region;
  let isClosed = false;
  while (!isClosed && !stream.eol()) {
    if (close && matchMark(stream, close, ignoreCase)) {
      isClosed = state.depth === 0;
      if (!isClosed) state.depth -= 1;
    } else if (nests && matchMark(stream, open, ignoreCase)) {
      state.depth += 1;
    } else if (stream.next() === "\\" && escapes) {
      stream.next();
    }
  }
  if (isClosed || !multiline) state.region = null;
  return style;
}
