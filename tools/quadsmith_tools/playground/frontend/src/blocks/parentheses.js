// Shows the parentheses that the nesting of blocks implies. Else x * (3 + y) looks like x * 3 + y.

import * as Blockly from "blockly/core";
import { silently } from "./events.js";
import { needsParentheses } from "./to-source.js";

const [OPENING, CLOSING] = ["#opening", "#closing"];

export function showParentheses(workspace, language) {
  const operatorOf = (block) => ({ type: block.type, operator: block.getFieldValue("operator") });
  for (const block of workspace.getAllBlocks()) {
    const slot = block.outputConnection?.targetConnection?.getParentInput();
    const pair = slot && [block, block.getParent()].map(operatorOf);
    const isNeeded = Boolean(slot) && needsParentheses(language, pair, slot.name);
    if (isNeeded !== Boolean(block.getInput(OPENING))) silently(() => set(block, isNeeded));
  }
}

function set(block, isShown) {
  if (!isShown) return [OPENING, CLOSING].forEach((name) => block.removeInput(name));
  const first = block.inputList[0].name;
  block.appendDummyInput(OPENING).appendField(new Blockly.FieldLabel("("));
  block.moveInputBefore(OPENING, first);
  block.appendDummyInput(CLOSING).appendField(new Blockly.FieldLabel(")"));
}
