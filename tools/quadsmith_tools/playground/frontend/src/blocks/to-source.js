// Blocks to source: fills in the code templates from Blockly's JSON.

import { itemPrefix, stackFrom } from "./language.js";

/** Stands in the source for a slot that holds no block. */
const HOLE = "?";

/** The source of a root block, the piece of it that each block wrote, and where the holes are. */
export function sourceFromBlocks(root, language) {
  const writer = new Writer(language);
  writer.statement(root);
  return { source: `${writer.text}\n`, spans: writer.spans, holes: writer.holes };
}

const operatorOf = ({ type, fields }) => ({ type, operator: fields?.operator });

/** Whether an operator's block, in that slot of another, binds too loosely to stand there bare. */
export function needsParentheses(language, [child, parent], slotName) {
  const [inner, outer] = [child, parent].map(({ type }) => language.blocks.get(type));
  if (!inner.fixity || !outer.fixity) return false;
  const lowest = language.operandLevels(outer, parent.operator);
  const position = outer.operands.findIndex(({ name }) => name === slotName);
  return language.levelOf(inner, child.operator) < lowest[position];
}

const isEnabled = (state) => !state.disabledReasons?.length;

class Writer {
  text = "";
  spans = [];
  holes = [];
  #indent = "";

  constructor(language) {
    this.language = language;
  }

  /** A block that begins a line, under the comments on it and on the values in it. */
  statement(state) {
    const mark = this.language.comment;
    for (const line of mark ? this.#comments(state) : []) {
      this.#literal(`${mark} ${line}`.trimEnd() + "\n");
    }
    this.#block(state);
  }

  #comments(state) {
    const own = state.icons?.comment?.text;
    const inside = Object.values(state.inputs ?? {}).map((input) => input.block);
    const isValue = (child) => child && !this.language.isStatement(child);
    const nested = inside.filter(isValue).flatMap((child) => this.#comments(child));
    return [...(own ? own.split(/\r\n?|\n/) : []), ...nested];
  }

  #block(state) {
    const span = { id: state.id, from: this.text.length };
    this.spans.push(span);
    this.#template(this.language.blocks.get(state.type).code, state, "");
    span.to = this.text.length;
  }

  #template(template, state, prefix) {
    for (const part of template) this.#writers[part.sort](part, state, prefix + part.name);
  }

  #writers = {
    literal: ({ literal }) => this.#literal(literal),
    // A text keeps its own line ends, with no indentation added.
    text: ({ quote = "" }, state, name) => (this.text += quote + state.fields[name] + quote),
    menu: (slot, state, name) => (this.text += state.fields[name]),

    block: (slot, state, name) => {
      const { block, shadow } = state.inputs?.[name] ?? {};
      const child = block ?? shadow;
      if (!child || !isEnabled(child)) {
        this.holes.push(this.text.length);
        this.text += HOLE;
      } else if (needsParentheses(this.language, [child, state].map(operatorOf), slot.name)) {
        for (const part of this.language.parentheses.code) {
          if (part.sort === "block") this.#block(child);
          else this.#literal(part.literal);
        }
      } else {
        this.#block(child);
      }
    },

    stack: (slot, state, name) => {
      const children = [...stackFrom(state.inputs?.[name]?.block)].filter(isEnabled);
      const lineStart = this.text.lastIndexOf("\n");
      const line = this.text.slice(lineStart + 1);
      if (children.length === 0 && line.trim() === "") {
        this.text = this.text.slice(0, Math.max(lineStart, 0));
      }
      const outer = this.#indent;
      this.#indent = line.match(/^[ \t]*/)[0];
      children.forEach((child, index) => {
        if (index > 0) this.#literal("\n");
        this.statement(child);
      });
      this.#indent = outer;
    },

    list: (list, state) => {
      (state.extraState?.[list.name] ?? []).forEach((item, index) => {
        if (index > 0) this.#literal(list.separator);
        this.#template(list.code, state, itemPrefix(list, item));
      });
    },
  };

  #literal(text) {
    this.text += text.replaceAll("\n", `\n${this.#indent}`);
  }
}
