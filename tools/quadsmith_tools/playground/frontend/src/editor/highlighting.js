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
    state.region ??= regions.find(({ open }) => stream.match(open));
    if (state.region) return continueRegion(stream, state);
    if (stream.match(NUMBER)) return "number";
    if (stream.match(WORD)) return styles.get(fold(stream.current())) ?? null;
    stream.next();
    return null;
  }

  const line = lexicon.comments.find(({ close }) => !close)?.open;
  const block = lexicon.comments.find(({ close }) => close);
  const brackets = ["(", "[", "{", ...lexicon.strings.map(({ quote }) => quote)];
  return StreamLanguage.define({
    startState: () => ({ region: null }),
    token,
    languageData: { commentTokens: { line, block }, closeBrackets: { brackets } },
  });
}

function continueRegion(stream, state) {
  const { close, escapes, multiline, style } = state.region;
  let isClosed = false;
  while (!isClosed && !stream.eol()) {
    isClosed = Boolean(close && stream.match(close));
    if (!isClosed && stream.next() === "\\" && escapes) stream.next();
  }
  if (isClosed || !multiline) state.region = null;
  return style;
}
