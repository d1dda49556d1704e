// What CodeMirror is made of here: one set for any view of source, and one more for editing it.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import * as view from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { numbersWithBreakpoints } from "./breakpoints.js";
import { languageOf } from "./highlighting.js";
import { pointing } from "./pointing.js";
import { wrapping } from "./wrapping.js";

const TAB_OUT_MS = 2000;

export function reading(dialect) {
  return [
    numbersWithBreakpoints,
    view.highlightSpecialChars(),
    wrapping,
    view.EditorView.contentAttributes.of({ "aria-label": "Source code" }),
    languageOf(dialect),
    syntaxHighlighting(classHighlighter),
  ];
}

export function editing() {
  const keys = [closeBracketsKeymap, defaultKeymap, historyKeymap, searchKeymap, lintKeymap];
  return [
    history(),
    bracketMatching(),
    closeBrackets(),
    lintGutter(),
    pointing,
    view.highlightActiveLine(),
    view.keymap.of([...keys.flat(), indentWithTab]),
    // Escape and then Tab leaves the editor, also when that Escape has closed the completions.
    view.EditorView.domEventObservers({
      keydown: ({ key }, editor) => key === "Escape" && editor.setTabFocusMode(TAB_OUT_MS),
    }),
  ];
}
