export const RECORD_ENTRY = "tabfit-project.json";
export const PROJECT_SUFFIX = ".tabfit-project.zip";

/** Where a zip has the name of its first entry. */
const FIRST_NAME_AT = 30;
/** A zip ends with the names of all its entries. */
const LISTING_BYTES = 1 << 18;

/** Tells a project from zipped data by its start, or by its name or its entries if another tool has zipped it again. */
export async function isProjectFile(file: File): Promise<boolean> {
  if (/\.tabfit-project\b.*\.zip$/i.test(file.name)) return true;
  // Not read, so that files given in quick succession keep their order.
  if (/\.(csv|tsv|txt|gz|json)$/i.test(file.name)) return false;
  const textOf = (part: Blob) => part.text().catch(() => "");
  const start = await textOf(file.slice(0, FIRST_NAME_AT + RECORD_ENTRY.length));
  if (!start.startsWith("PK")) return false;
  return start.endsWith(RECORD_ENTRY) || (await textOf(file.slice(-LISTING_BYTES))).includes(RECORD_ENTRY);
}
