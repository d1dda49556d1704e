// Tells Blockly a language's blocks, its toolbox, and what may be joined to what.

import * as Blockly from "blockly/core";
import { exampleOf } from "./from-source.js";
import { Shape } from "./shape.js";

const ROOT_COLOUR = "#4b5675";

/** Blockly has one table of blocks, so the previous language's make way. */
export function defineBlocks(language) {
  for (const type of Object.keys(Blockly.Blocks)) delete Blockly.Blocks[type];
  for (const definition of language.blocks.values()) {
    const { kind, category, help = "" } = definition;
    const neighbours = language.stacks.filter((kinds) => kinds.includes(kind)).flat();
    Blockly.Blocks[definition.type] = {
      init() {
        this.shape = new Shape(this, definition, language);
        this.shape.setItems({});
        this.setInputsInline(true);
        this.setColour(language.description.categories[category] ?? ROOT_COLOUR);
        this.setTooltip(help);
        if (definition === language.root) {
          this.setDeletable(false);
        } else if (neighbours.length > 0) {
          this.setPreviousStatement(true, kind);
          this.setNextStatement(true, neighbours);
        } else {
          this.setOutput(true, kind);
        }
      },
      // The renderer draws a lone field as a bare white oval, which suits only a literal.
      isSimpleReporter() {
        return Boolean(definition.bare);
      },
      saveExtraState() {
        return this.shape.lists.length > 0 ? structuredClone(this.shape.items) : null;
      },
      loadExtraState(items) {
        this.shape.setItems(items);
      },
    };
  }
}

export function toolboxOf(language) {
  const blocks = [...language.blocks.values()];
  const entry = (definition) => ({ kind: "block", ...exampleOf(definition, language) });
  const contents = Object.entries(language.description.categories).map(([name, colour]) => {
    const members = blocks.filter((definition) => definition.category === name);
    return { kind: "category", name, colour, contents: members.map(entry) };
  });
  return { kind: "categoryToolbox", contents };
}

/** Blockly compares a block only with its neighbour; this also asks the slot that holds both. */
export class StackChecker extends Blockly.ConnectionChecker {
  doDragChecks(dragged, target, distance) {
    if (!super.doDragChecks(dragged, target, distance)) return false;
    if (target.type !== Blockly.NEXT_STATEMENT) return true;
    const kinds = slotAround(target)?.getCheck();
    for (let block = dragged.getSourceBlock(); kinds && block; block = block.getNextBlock()) {
      if (!kinds.includes(block.previousConnection.getCheck()[0])) return false;
    }
    return true;
  }
}

function slotAround(connection) {
  while (connection && !connection.getParentInput()) {
    connection = connection.getSourceBlock().previousConnection.targetConnection;
  }
  return connection;
}
