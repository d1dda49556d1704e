// A dialect's blocks.toml, in the form that the parser, the writer and the shapes all work from.

const PLACEHOLDER = /\$([+-]?)([a-z_]+)/g;

/** The key that tells each sort of slot from the others. */
const SORTS = { pattern: "text", menu: "menu", block: "block", stack: "stack", code: "list" };

export class BlockLanguage {
  constructor(description) {
    this.description = description;
    this.comment = description.comment;
    this.levels = description.operators?.levels ?? [];
    /** The words that the templates spell out, which therefore cannot be names. */
    this.reserved = new Set();
    this.blocks = new Map(
      Object.entries(description.blocks).map(([type, block]) => [type, this.#define(type, block)]),
    );
    /** For each slot that holds a stack, the kinds that it takes. */
    this.stacks = this.#slotsOfSort("stack").map((slot) => slot.stack);
    this.root = this.blocks.get(description.root);
    this.parentheses = this.blocks.get(description.operators?.parentheses);
  }

  ofKinds(kinds) {
    return [...this.blocks.values()].filter((block) => kinds.includes(block.kind));
  }

  /** Whether a block in Blockly's JSON is one that stacks, rather than a value. */
  isStatement(state) {
    const { kind } = this.blocks.get(state.type);
    return this.stacks.some((kinds) => kinds.includes(kind));
  }

  /** The place of an operator block in the table of precedence, loosest first, or -1. */
  levelOf(block, operator) {
    return this.levels.findIndex((level) => level[block.fixity]?.includes(operator));
  }

  /** The loosest level that may stand in each operand of an operator without parentheses. */
  operandLevels(block, operator) {
    const level = this.levelOf(block, operator);
    if (block.fixity === "prefix") return [level];
    const { chains = true, right = false } = this.levels[level];
    return [chains && !right ? level : level + 1, chains && right ? level : level + 1];
  }

  /** Every slot of a sort, those inside lists included. */
  #slotsOfSort(sort) {
    const within = (part) => (part.sort === "list" ? part.code : [part]);
    const parts = [...this.blocks.values()].flatMap((block) => block.code.flatMap(within));
    return parts.filter((part) => part.sort === sort);
  }

  #define(type, block) {
    const slots = { ...this.description.slots, ...block.slots };
    const code = this.#template(block.code, slots);
    const operands = code.filter((part) => part.sort === "block");
    const operator = code.find((part) => part.name === "operator");
    const fixity = operator && (operands.length === 2 ? "infix" : "prefix");
    const label = this.#template(block.label, slots);
    const words = (part) => part.menu ?? part.literal?.match(/[\p{L}_]+/gu) ?? [];
    const parts = code.flatMap((part) => part.code ?? part);
    parts.flatMap(words).forEach((word) => this.reserved.add(word));
    return { ...block, type, code, label, operands, operator, fixity };
  }

  /** Splits a template into literals, slots and the buttons of lists. */
  #template(text, slots) {
    const parts = [];
    let end = 0;
    for (const { 0: whole, 1: button, 2: name, index } of text.matchAll(PLACEHOLDER)) {
      parts.push({ sort: "literal", literal: text.slice(end, index) });
      parts.push(button ? { sort: "button", button, name } : this.#slot(name, slots));
      end = index + whole.length;
    }
    parts.push({ sort: "literal", literal: text.slice(end) });
    return parts.filter((part) => part.literal !== "");
  }

  #slot(name, slots) {
    const slot = slots[name];
    const sort = SORTS[Object.keys(SORTS).find((key) => key in slot)];
    if (sort !== "list") return { ...slot, name, sort };
    const [code, label] = [slot.code, slot.label].map((text) => this.#template(text, slots));
    return { min: 0, max: Infinity, separator: "", ...slot, name, sort, code, label };
  }
}

/** What the names of the fields and inputs in one item of a list begin with. */
export const itemPrefix = (list, item) => `${list.name}.${item}.`;

/** The blocks of a stack in Blockly's JSON, from its first. */
export function* stackFrom(state) {
  for (let block = state; block; block = block.next?.block) yield block;
}
