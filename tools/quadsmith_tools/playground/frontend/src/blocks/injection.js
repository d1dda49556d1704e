// Puts Blockly into an element, with the look and the keys that the playground wants.

import "./locale.js";
import { KeyboardNavigation } from "@blockly/keyboard-navigation";
import * as Blockly from "blockly/core";
import { StackChecker, defineBlocks, toolboxOf } from "./definitions.js";

const NARROW_PIXELS = 520;

// A block snaps into place from farther away than is usual, since children do not aim exactly.
Object.assign(Blockly.config, { snapRadius: 48, connectingSnapRadius: 64 });
KeyboardNavigation.registerKeyboardNavigationStyles();
KeyboardNavigation.registerFlyoutCursor();
trimContextMenu(Blockly.ContextMenuRegistry.registry);

/** Gives the workspace, and the function that takes it away again. */
export function inject(element, language) {
  defineBlocks(language);
  const workspace = Blockly.inject(element, {
    toolbox: toolboxOf(language),
    horizontalLayout: element.clientWidth < NARROW_PIXELS,
    renderer: "zelos",
    theme: { name: "quadsmith", fontStyle: { size: 14, weight: "bold" } },
    media: "media/",
    sounds: false,
    grid: { spacing: 24, length: 2, colour: "#8886", snap: true },
    zoom: { controls: true, startScale: 0.7, minScale: 0.3, maxScale: 2 },
    move: { wheel: true },
    plugins: { connectionChecker: StackChecker, toolbox: QuietToolbox },
  });
  workspace.addChangeListener(Blockly.Events.disableOrphans);
  const keyboard = new KeyboardNavigation(workspace);
  freeTheRunKey(keyboard);
  const resizing = new ResizeObserver(() => Blockly.svgResize(workspace));
  resizing.observe(element);

  const dispose = () => {
    resizing.disconnect();
    keyboard.dispose();
    workspace.dispose();
  };
  return { workspace, dispose };
}

/** Leaves all keys to the keyboard plugin, whose own helper for this recurses without end. */
class QuietToolbox extends Blockly.Toolbox {
  onKeyDown_() {}
}

/** A label lays out its own rows, and the root cannot be disabled. */
function trimContextMenu(menu) {
  menu.unregister("blockInline");
  const disabling = menu.getItem("blockDisable");
  const usual = disabling.preconditionFn;
  disabling.preconditionFn = (scope) => (scope.block.isDeletable() ? usual(scope) : "hidden");
}

/** Ctrl+Enter runs the program, which leaves Alt+Enter to open a block's menu. */
function freeTheRunKey(keyboard) {
  const shortcuts = Blockly.ShortcutRegistry.registry;
  const { CTRL, META, ENTER } = Blockly.utils.KeyCodes;
  for (const modifier of [CTRL, META]) {
    shortcuts.removeKeyMapping(shortcuts.createSerializedKey(ENTER, [modifier]), "menu", true);
  }
  // The plugin has drawn up its list of keys already.
  keyboard.navigationController.shortcutDialog.createModalContent();
}
