// Matches tokens in source text, and remembers the comments and the farthest failure.

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;
const SPACE = /\s*/y;

export class Scanner {
  /** Comments by the position of their mark. */
  comments = new Map();
  farthest = 0;
  #patterns = new Map();

  constructor(source, language) {
    this.source = source;
    this.language = language;
  }

  /** The position of the first token from `at` on. */
  skip(at) {
    const mark = this.language.comment;
    for (;;) {
      SPACE.lastIndex = at;
      at += SPACE.exec(this.source)[0].length;
      if (!mark || !this.source.startsWith(mark, at)) break;
      const lineEnd = this.source.indexOf("\n", at);
      const end = lineEnd < 0 ? this.source.length : lineEnd;
      this.comments.set(at, this.source.slice(at + mark.length, end).trim());
      at = end;
    }
    this.farthest = Math.max(this.farthest, at);
    return at;
  }

  /** The position after a fixed text, which may have any white space between its tokens. */
  literal(text, at) {
    for (const token of text.match(/[\p{L}\p{N}_]+|\S/gu) ?? []) {
      at = this.#token(token, at);
      if (at === null) return null;
    }
    return at;
  }

  /** The longest of the choices that stands at a position. */
  choice(choices, at) {
    const found = choices.map((value) => ({ value, end: this.#token(value, at) }));
    return found.filter(({ end }) => end !== null).sort((a, b) => b.end - a.end)[0] ?? null;
  }

  /** The value of a text slot. */
  text(slot, at) {
    const { pattern, quote = "" } = slot;
    const start = this.skip(at);
    if (!this.source.startsWith(quote, start)) return null;
    if (!this.#patterns.has(pattern)) this.#patterns.set(pattern, new RegExp(pattern, "uy"));
    const matcher = this.#patterns.get(pattern);
    matcher.lastIndex = start + quote.length;
    const value = matcher.exec(this.source)?.[0];
    if (value === undefined || !this.source.startsWith(quote, matcher.lastIndex)) return null;
    if (!quote && this.language.reserved.has(value)) return null;
    return { value, end: matcher.lastIndex + quote.length };
  }

  #token(token, at) {
    const start = this.skip(at);
    const end = start + token.length;
    if (!this.source.startsWith(token, start)) return null;
    const splitsWord = [token.at(-1), this.source[end] ?? ""].every((c) => WORD_CHARACTER.test(c));
    return splitsWord ? null : end;
  }
}
