// Gives a Blockly block the inputs and fields that its label describes.
//
// A block keeps the items of each list as numbers that never change, so that adding or removing
// one item leaves the inputs of the others alone.

import { buttonField, menuField, textField } from "./fields.js";
import { addItem, removeItem } from "./items.js";
import { itemPrefix } from "./language.js";

const APPEND = {
  block: "appendValueInput",
  stack: "appendStatementInput",
  plain: "appendDummyInput",
  lineEnd: "appendEndRowInput",
};

export class Shape {
  constructor(block, definition, language) {
    this.block = block;
    this.definition = definition;
    this.language = language;
    this.lists = definition.code.filter((part) => part.sort === "list");
    this.items = Object.fromEntries(this.lists.map((list) => [list.name, []]));
  }

  setItems(items) {
    for (const { name } of this.lists) this.items[name] = [...(items?.[name] ?? [])];
    const { block } = this;
    const wanted = this.#inputs();
    const places = new Map(wanted.map(({ name }, place) => [name, place]));
    const present = new Set(block.inputList.map(({ name }) => name));
    for (const name of present) if (!places.has(name)) block.removeInput(name);
    for (const input of wanted) if (!present.has(input.name)) this.#append(input);
    block.inputList.sort((a, b) => places.get(a.name) - places.get(b.name));
  }

  insert({ list, number, position, fields, shadows }) {
    this.setItems({
      ...this.items,
      [list.name]: this.items[list.name].toSpliced(position, 0, number),
    });
    for (const [name, value] of fields) this.block.setFieldValue(value, name);
    for (const [name, shadow] of shadows)
      this.block.getInput(name).connection.setShadowState(shadow);
  }

  remove({ list, position }) {
    this.setItems({ ...this.items, [list.name]: this.items[list.name].toSpliced(position, 1) });
  }

  /** Lays the label out as Blockly's inputs, each of which ends a run of fields. */
  #inputs() {
    const inputs = [];
    let fields = [];
    const close = (sort, name, slot) => inputs.push({ sort, name, slot, fields: fields.splice(0) });
    const flush = (name) => fields.length > 0 && close("plain", name);
    const lay = (label, prefix, item) => {
      label.forEach((part, index) => {
        const [name, place] = [prefix + part.name, `${prefix}#${index}`];
        if (part.sort === "literal") {
          part.literal.split("\n").forEach((words, line) => {
            const isOpen = fields.length > 0 || ["block", "plain"].includes(inputs.at(-1)?.sort);
            if (line > 0 && isOpen) close("lineEnd", `${place}/${line}`);
            if (words.trim()) fields.push([() => words.trim()]);
          });
        } else if (part.sort === "text") {
          fields.push([() => textField(part, this.language), name]);
        } else if (part.sort === "menu") {
          fields.push([() => menuField(part), name]);
        } else if (part.sort === "block") {
          close("block", name, part);
        } else if (part.sort === "stack") {
          flush(place);
          close("stack", name, part);
        } else if (part.sort === "button") {
          // A button comes and goes, so it has an input to itself.
          flush(place);
          fields = this.#button(part, item);
          flush(`${place}/button`);
        } else {
          flush(place);
          this.items[part.name].forEach((item, position) => {
            if (position > 0 && part.separator.trim()) fields.push([() => part.separator.trim()]);
            flush(`${itemPrefix(part, item)}#separator`);
            lay(part.label, itemPrefix(part, item), item);
          });
        }
      });
      flush(`${prefix}#end`);
    };
    lay(this.definition.label, "");
    return inputs;
  }

  #append({ sort, name, slot, fields }) {
    const input = this.block[APPEND[sort]](name);
    if (slot) input.setCheck(slot[sort]);
    for (const [make, fieldName] of fields) input.appendField(make(), fieldName);
  }

  #button({ button, name }, item) {
    const list = this.lists.find((candidate) => candidate.name === name);
    const count = this.items[name].length;
    if (button === "+") {
      return count < list.max
        ? [[() => buttonField("+", list.add, () => addItem(this.block, list))]]
        : [];
    }
    return count > list.min
      ? [[() => buttonField("−", "", () => removeItem(this.block, list, item))]]
      : [];
  }
}
