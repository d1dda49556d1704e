// Changes to the workspace, as Blockly's listeners and its undo stack see them.

import * as Blockly from "blockly/core";

/** Makes a change that no listener hears of, and that Blockly cannot undo. */
export function silently(change) {
  const [records, group] = [Blockly.Events.getRecordUndo(), Blockly.Events.getGroup()];
  Blockly.Events.disable();
  try {
    change();
  } finally {
    Blockly.Events.enable();
    // Loading changes these two, and does not change them back when it fails.
    Blockly.Events.setRecordUndo(records);
    Blockly.Events.setGroup(group);
  }
}

/**
 * An item joins or leaves a list. Blockly's own event for a change of shape would bring an item
 * back without the text in its fields.
 */
export class ItemChange extends Blockly.Events.BlockBase {
  type = "item_change";

  constructor(block, item, isAdded) {
    super(block);
    this.item = item;
    this.isAdded = isAdded;
  }

  run(forward) {
    const block = this.getEventWorkspace_().getBlockById(this.blockId);
    const isAdded = forward === this.isAdded;
    silently(() => (isAdded ? block.shape.insert(this.item) : block.shape.remove(this.item)));
    Blockly.Events.fire(new ItemChange(block, this.item, isAdded));
  }
}
