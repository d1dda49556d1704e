// The file that a workspace is exported to.

const FORMAT = "quadsmith-blocks";
const VERSION = 1;

export function workspaceToFile(workspace, dialect) {
  return JSON.stringify({ format: FORMAT, version: VERSION, dialect, workspace }, null, 1);
}

/** The workspace in a file. Throws an Error that says why, if it is not one for this dialect. */
export function workspaceFromFile(text, dialect) {
  let file = null;
  try {
    file = JSON.parse(text);
  } catch {
    // The check below words the refusal.
  }
  if (file?.format !== FORMAT) throw new Error("it is not a file of exported blocks");
  if (file.version !== VERSION) {
    throw new Error(`it has version ${file.version}, and this playground reads version ${VERSION}`);
  }
  if (file.dialect !== dialect) throw new Error(`its blocks are for the dialect ${file.dialect}`);
  return file.workspace;
}
