export const RECORD_ENTRY = "tabfit-project.json";
export const PROJECT_SUFFIX = ".tabfit-project.zip";

/** Where a zip has the name of its first entry. */
const FIRST_NAME_AT = 30;

/** Tells a project from zipped data by its start, or by its name if another tool has zipped it again. */
export async function isProjectFile(file: File): Promise<boolean> {
  if (/\.tabfit-project\b.*\.zip$/i.test(file.name)) return true;
  // Not read, so that files given in quick succession keep their order.
  if (/\.(csv|tsv|txt|gz|json)$/i.test(file.name)) return false;
  const start = file.slice(0, FIRST_NAME_AT + RECORD_ENTRY.length);
  const text = await start.text().catch(() => "");
  return text.startsWith("PK") && text.endsWith(RECORD_ENTRY);
}
