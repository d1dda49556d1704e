// Turns source into blocks by reading the blocks' code templates as a grammar.
//
// A node is a block in Blockly's JSON, with `from` and `to`, the piece of source that it covers.

import { itemPrefix } from "./language.js";
import { Scanner } from "./scanner.js";

class NoBlockFits extends Error {
  constructor(source, position) {
    super(`no block fits line ${source.slice(0, position).split("\n").length}`);
  }
}

export class Parser {
  #remembered = new Map();

  constructor(source, language) {
    this.scanner = new Scanner(source, language);
    this.language = language;
  }

  /** Reads the whole source as one block of a definition's kind, or one item of a list. */
  whole(definition) {
    const node = definition.fixity
      ? this.#value(definition.kind, 0, 0)
      : this.#block(definition, 0);
    const { source } = this.scanner;
    if (node && this.scanner.skip(node.to) === source.length) return node;
    throw new NoBlockFits(source, this.scanner.farthest);
  }

  #block(definition, at) {
    const node = newNode(definition, this.scanner.skip(at));
    node.to = this.#template(definition.code, node, "", at);
    return node.to === null ? null : node;
  }

  /** Fills a node from a template. Gives the position after it, or null if it does not fit. */
  #template(template, node, prefix, at) {
    for (const part of template) {
      at = this.#readers[part.sort](part, node, prefix + part.name, at);
      if (at === null) return null;
    }
    return at;
  }

  #readers = {
    literal: (part, node, name, at) => this.scanner.literal(part.literal, at),
    text: (part, node, name, at) => setField(node, name, this.scanner.text(part, at)),
    menu: (part, node, name, at) => setField(node, name, this.scanner.choice(part.menu, at)),

    block: (part, node, name, at) => {
      const child = this.#value(part.block, 0, at);
      if (child) node.inputs[name] = { block: child };
      return child?.to ?? null;
    },

    stack: (part, node, name, at) => {
      let last = null;
      for (let child; (child = this.#longest(part.stack, at)); at = child.to) {
        const link = { block: { ...child } };
        if (last) last.next = link;
        else node.inputs[name] = link;
        last = link.block;
      }
      return at;
    },

    list: (list, node, name, at) => {
      const items = (node.extraState[name] = []);
      while (items.length < list.max) {
        const start = items.length ? this.scanner.literal(list.separator, at) : at;
        const item = newNode(list, start);
        const prefix = itemPrefix(list, items.length);
        const end = start === null ? null : this.#template(list.code, item, prefix, start);
        if (end === null || end === at) break;
        Object.assign(node.fields, item.fields);
        Object.assign(node.inputs, item.inputs);
        items.push(items.length);
        at = end;
      }
      return items.length >= list.min ? at : null;
    },
  };

  /** The block, other than an operator, that covers most. Of equals, the first defined wins. */
  #longest(kinds, at) {
    const key = `${kinds} ${at}`;
    if (!this.#remembered.has(key)) {
      // A template that begins with its own kind finds this entry, and so cannot loop.
      this.#remembered.set(key, null);
      const plain = this.language.ofKinds(kinds).filter((definition) => !definition.fixity);
      this.#remembered.set(key, longestOf(plain.map((definition) => this.#block(definition, at))));
    }
    return this.#remembered.get(key);
  }

  /** Precedence climbing: a value whose operators are all at `lowest` or a tighter level. */
  #value(kind, lowest, at) {
    let left = longestOf([this.#longest([kind], at), this.#operation(kind, 0, at, null)]);
    for (let wider; left && (wider = this.#operation(kind, lowest, left.to, left));) left = wider;
    return left;
  }

  /** An operator and its right operand: an infix operator if there is a `left`, else a prefix. */
  #operation(kind, lowest, at, left) {
    const { language, scanner } = this;
    const candidates = language
      .ofKinds([kind])
      .filter((definition) => definition.fixity === (left ? "infix" : "prefix"));
    const symbols = candidates.flatMap(({ operator }) => operator.menu);
    const symbol = scanner.choice(symbols, at);
    const definition = candidates.find(({ operator }) => operator.menu.includes(symbol?.value));
    if (!definition || language.levelOf(definition, symbol.value) < lowest) return null;

    const levels = language.operandLevels(definition, symbol.value);
    const right = this.#value(kind, levels.at(-1), symbol.end);
    if (!right) return null;
    const node = { ...newNode(definition, left?.from ?? scanner.skip(at)), to: right.to };
    node.fields.operator = symbol.value;
    (left ? [left, right] : [right]).forEach((operand, index) => {
      const block = this.#withoutImpliedParentheses(operand, levels[index]);
      node.inputs[definition.operands[index].name] = { block };
    });
    return node;
  }

  /** The nesting of blocks already says what these parentheses say; the writer puts them back. */
  #withoutImpliedParentheses(node, lowest) {
    if (node.type !== this.language.parentheses?.type) return node;
    const [{ block: inner }] = Object.values(node.inputs);
    const level = this.language.levelOf(
      this.language.blocks.get(inner.type),
      inner.fields.operator,
    );
    return level >= 0 && level < lowest ? inner : node;
  }
}

function newNode({ type }, from) {
  return { type, from, fields: {}, inputs: {}, extraState: {} };
}

function setField(node, name, found) {
  if (found) node.fields[name] = found.value;
  return found?.end ?? null;
}

function longestOf(nodes) {
  return nodes.reduce((best, node) => (node && node.to > (best?.to ?? -1) ? node : best), null);
}
