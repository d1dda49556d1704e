// The keyboard plugin reads Blockly's messages as it loads, so this module is imported before it.

import * as Blockly from "blockly/core";
import * as English from "blockly/msg/en";

Blockly.setLocale(English);
