// The Blockly workspace, kept in step with the source in both directions.

import * as Blockly from "blockly/core";
import { requireDrawable } from "./bounds.js";
import { silently } from "./events.js";
import { blocksFromSource } from "./from-source.js";
import { inject } from "./injection.js";
import { BlockLanguage } from "./language.js";
import { showParentheses } from "./parentheses.js";
import { sourceFromBlocks } from "./to-source.js";

const { blocks, workspaces } = Blockly.serialization;
const ERROR_CLASS = "has-error";
const HOME = { x: 24, y: 24 };

export class Canvas {
  /** The source that the blocks stand for, with the span of each block and the holes in it. */
  #shown = { source: null, spans: [], holes: [] };
  #written = null;

  /** After every edit `onEdit` gets the new source, or null if the edit left that as it was. */
  constructor(element, description, saved, onEdit) {
    this.language = new BlockLanguage(description);
    const { workspace, dispose } = inject(element, this.language);
    this.workspace = workspace;
    this.dispose = dispose;
    this.workspace.addChangeListener((event) => {
      if (event.isUiEvent || this.workspace.isDragging() || !this.#root()) return;
      const changed = this.#write().source !== this.#written;
      onEdit(changed ? this.rewrite() : null);
    });
    try {
      this.load(saved);
    } catch {
      // Nothing is saved yet, or the dialect's blocks have changed. The source still holds it all.
      this.show("");
    }
  }

  save() {
    return workspaces.save(this.workspace);
  }

  /** Loads a saved workspace. If it is damaged, this throws and the blocks stay as they were. */
  load(saved) {
    requireDrawable(saved?.blocks?.blocks ?? []);
    const trial = new Blockly.Workspace();
    try {
      silently(() => workspaces.load(saved, trial));
      const [root, ...others] = trial.getBlocksByType(this.language.root.type);
      if (!root || others.length > 0) throw new Error("it does not hold exactly one program");
    } finally {
      trial.dispose();
    }
    silently(() => workspaces.load(saved, this.workspace));
    this.workspace.clearUndo();
    this.rewrite();
  }

  /** The source that the blocks write, which from now on is what they stand for. */
  rewrite() {
    this.#shown = this.#write();
    this.#written = this.#shown.source;
    return this.#written;
  }

  /** Makes the blocks those of a source. Throws if it has none. */
  show(source) {
    if (source === this.#shown.source) return;
    const { root, spans } = blocksFromSource(
      source.trim() ? source : this.language.root.example,
      this.language,
    );
    this.#replaceRoot(root);
    this.#shown = { source, spans, holes: [] };
  }

  /** Marks the innermost block around each error. An error has `from`, `to` and `message`. */
  mark(errors) {
    const messages = new Map();
    for (const { from, to, message } of errors) {
      const isHole = this.#shown.holes.includes(from);
      const around = (span) => span.from <= from && (isHole ? from + 1 : to) <= span.to;
      const span = this.#shown.spans.findLast(around) ?? this.#shown.spans[0];
      const text = isHole ? "This block has an empty slot." : message;
      messages.set(span?.id, [...(messages.get(span?.id) ?? []), text]);
    }
    for (const block of this.workspace.getAllBlocks()) {
      // A shadow has no room for an icon, so its parent carries the message.
      const shadows = block.getChildren().filter((child) => child.isShadow());
      const own = block.isShadow() ? [] : [block, ...shadows];
      const texts = own.flatMap(({ id }) => messages.get(id) ?? []);
      block.setWarningText(texts.join("\n") || null);
      if (texts.length > 0) block.addClass(ERROR_CLASS);
      else block.removeClass(ERROR_CLASS);
    }
  }

  #root() {
    return this.workspace.getBlocksByType(this.language.root.type)[0];
  }

  #write() {
    showParentheses(this.workspace, this.language);
    return sourceFromBlocks(blocks.save(this.#root()), this.language);
  }

  #replaceRoot(root) {
    const old = this.#root();
    const { x, y } = old?.getRelativeToSurfaceXY() ?? HOME;
    silently(() => {
      // The source says nothing of a disabled block, so it is set aside rather than lost.
      const disabled = old?.getDescendants(true).filter((block) => !block.isEnabled()) ?? [];
      for (const block of disabled) {
        block.unplug(true);
        block.moveBy(old.width, 0);
      }
      old?.dispose();
      blocks.append({ ...root, x, y }, this.workspace);
    });
    this.workspace.clearUndo();
    this.#written = this.#write().source;
  }
}
