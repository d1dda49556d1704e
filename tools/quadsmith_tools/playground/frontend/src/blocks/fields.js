// The things that can be typed in, chosen or pressed on a block.

import * as Blockly from "blockly/core";

const LINE_END = "↵";

/** A one-line field that shows the line ends in its value, so that editing keeps them. */
class TextField extends Blockly.FieldTextInput {
  getText_() {
    return super.getText_() ?? this.getEditorText_(this.getValue());
  }

  getEditorText_(value) {
    return String(value).replaceAll("\n", LINE_END);
  }

  getValueFromEditorText_(text) {
    return text.replaceAll(LINE_END, "\n");
  }
}

/** Accepts only what the slot's pattern does, so that no field can write a stray token. */
export function textField(slot, language) {
  const pattern = new RegExp(`^(?:${slot.pattern})$`, "u");
  const fits = (text) => pattern.test(text) && (slot.quote || !language.reserved.has(text));
  return new TextField("", (text) => (fits(text) ? text : null), { spellcheck: false });
}

export function menuField({ menu, captions = menu }) {
  return new Blockly.FieldDropdown(menu.map((value, index) => [captions[index], value]));
}

/** A pill with a sign and, perhaps, a caption. */
export function buttonField(sign, caption, press) {
  const text = [sign, caption].filter(Boolean).join(" ");
  const width = caption ? 26 + 8 * caption.length + 6 : 26;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="26">
    <rect width="${width}" height="26" rx="13" fill-opacity=".28"/>
    <text x="50%" y="18" fill="white" font-family="sans-serif" font-size="15" font-weight="bold"
      text-anchor="middle">${Blockly.utils.xml.domToText(document.createTextNode(text))}</text>
  </svg>`;
  const image = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  return new Blockly.FieldImage(image, width, 26, text, press);
}
