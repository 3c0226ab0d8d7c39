/** Replaces a CodeMirror editor's text. `fill` selects behind its back, and a redraw in between undoes that. */
export async function retype(editor, text) {
  await editor.press("ControlOrMeta+a");
  await editor.page().keyboard.insertText(text);
}
