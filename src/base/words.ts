/** Pieces of messages. */

export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`;
}

/** "1 row", "1,204 rows". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en-US")} ${amount === 1 ? noun : plural}`;
}

/** "640 MB", "2.1 GB". */
export function byteSize(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const rounded = Number(bytes.toPrecision(2));
  const power = Math.min(Math.floor(Math.log10(Math.max(1, rounded)) / 3), units.length - 1);
  return `${(rounded / 1000 ** power).toLocaleString("en-US")} ${units[power]}`;
}

/** `"a", "b" and 3 more`. */
export function quoteList(items: readonly string[], most = 5): string {
  const shown = items.slice(0, most).map(quote);
  if (items.length > most) shown.push(`${items.length - most} more`);
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** ` Did you mean "age"?`, or nothing when no candidate is near. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const plain = (text: string) => text.slice(0, 100).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 3) + 0.5;
  for (const candidate of candidates) {
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < least && distance < name.length) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}

/** A label for the middle of a sentence: "log loss", but still "ROC AUC", "L1 share" and "Poisson deviance". */
export const inSentence = (label: string) =>
  label.replace(/^(?!Poisson|Tweedie)[A-Z](?=[a-z])/, (first) => first.toLowerCase());

/** A column's name as an R formula spells it. */
export const formulaName = (name: string) =>
  /^\p{L}[\p{L}\p{N}_.]*$/u.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;

/** The same for texts that differ only in case, spacing or Unicode form, or in a typesetter's quotes and dashes. */
export const foldedText = (text: string) =>
  text
    .normalize("NFKC")
    .replace(/[\u200b\u00ad\ufeff]/g, "")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim()
    .toUpperCase()
    .toLowerCase();

/** The same for headings that differ only so, or in having `_` or nothing for a space. */
export const foldedName = (name: string) => foldedText(name).replace(/[ _]/g, "");

/** In lower case, with one space between words: `YrSold` and `yr_sold` are both "yr sold". */
export const wordsOf = (name: string) =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}]+/u)
    .filter(Boolean)
    .join(" ");

/** Tests a heading for any of the words, which are a pattern. */
export const hasWord = (words: string) => {
  const pattern = new RegExp(`(^| )(${words})( |$)`);
  return (name: string) => pattern.test(wordsOf(name));
};
