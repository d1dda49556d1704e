// What the buttons of a list do. Each press is one step that can be undone.
//
// An item has its `list`, its `number`, its `position`, and its `fields` and `shadows`.

import * as Blockly from "blockly/core";
import { ItemChange } from "./events.js";
import { exampleOf } from "./from-source.js";
import { itemPrefix } from "./language.js";

export function addItem(block, list) {
  const numbers = block.shape.items[list.name];
  const number = Math.max(-1, ...numbers) + 1;
  const example = exampleOf(list, block.shape.language);
  const named = (parts) =>
    Object.entries(parts).map(([name, it]) => [itemPrefix(list, number) + name, it]);
  const [fields, inputs] = [named(example.fields), named(example.inputs)];
  const shadows = inputs.map(([name, { shadow }]) => [name, shadow ?? null]);

  asOneStep(block, () => {
    new ItemChange(block, { list, number, position: numbers.length, fields, shadows }, true).run(
      true,
    );
    for (const [name, input] of inputs.filter(([, input]) => input.block)) {
      const child = Blockly.serialization.blocks.append(input.block, block.workspace, {
        recordUndo: true,
      });
      block.getInput(name).connection.connect(child.outputConnection ?? child.previousConnection);
    }
  });
}

/** Removes the item with that number, or else the last, and the blocks in it. */
export function removeItem(block, list, number = block.shape.items[list.name].at(-1)) {
  const isOwn = ({ name }) => name?.startsWith(itemPrefix(list, number));
  const inputs = block.inputList.filter((input) => isOwn(input) && input.connection);

  asOneStep(block, () => {
    for (const child of inputs.map(({ connection }) => connection.targetBlock())) {
      if (child && !child.isShadow()) child.dispose();
    }
    const position = block.shape.items[list.name].indexOf(number);
    const fields = [...block.getFields()]
      .filter(isOwn)
      .map((field) => [field.name, field.getValue()]);
    const shadows = inputs.map(({ name, connection }) => [name, connection.getShadowState(true)]);
    new ItemChange(block, { list, number, position, fields, shadows }, false).run(true);
  });
}

function asOneStep(block, change) {
  if (block.isInFlyout || !block.isEditable()) return;
  // The pressed button may vanish, and the keyboard's focus must not go with it.
  Blockly.getFocusManager().focusNode(block);
  Blockly.Events.setGroup(true);
  change();
  block.bumpNeighbours();
  Blockly.Events.setGroup(false);
}
