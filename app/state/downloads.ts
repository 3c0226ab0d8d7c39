export const MODEL_SUFFIX = ".tabfit-model.json";

/** The browser may still be reading the blob well after the click. */
const KEEP_URL_MS = 60_000;

/** `trips` for `trips.csv.gz`. */
export const fileStem = (name: string) => name.replace(/(\.[a-z]+)?(\.gz)?$/i, "");

export function downloadBlob(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}
