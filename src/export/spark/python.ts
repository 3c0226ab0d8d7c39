/** Writes Python. Users' text enters a script only through `literal`, never as a name or in a comment. */

export const WIDTH = 116;

export function literal(value: unknown): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === undefined || value === null) return "None";
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value === "object")
    return `{${Object.entries(value)
      .map(([key, item]) => `${literal(key)}: ${literal(item)}`)
      .join(", ")}}`;
  // Characters that do not show, or that turn the text around, could make a string look like code.
  return JSON.stringify(value).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const digits = character.codePointAt(0)!.toString(16);
    return digits.length > 4 ? `\\U${digits.padStart(8, "0")}` : `\\u${digits.padStart(4, "0")}`;
  });
}

export const indented = (code: string) => code.replace(/^(?=.)/gm, "    ");

/** On one line where that fits, else an item a line. */
export function enclosed(open: string, items: readonly string[], close: string): string {
  const line = `${open}${items.join(", ")}${close}`;
  if (line.length <= WIDTH - 8 && !line.includes("\n")) return line;
  const packed = items.every((item) => item.length < 40 && !item.includes("\n"));
  const lines = items.reduce<string[]>((done, item) => {
    const fits = packed && done.length > 0 && done.at(-1)!.length + item.length < WIDTH - 16;
    return fits ? [...done.slice(0, -1), `${done.at(-1)} ${item},`] : [...done, `${item},`];
  }, []);
  return `${open}\n${indented(lines.join("\n"))}\n${close}`;
}

export const list = (items: readonly string[]) => enclosed("[", items, "]");

/** The values are code, and so are the `unpacked` dictionaries that come first. */
export const dictionary = (entries: readonly (readonly [string, string])[], unpacked: string[] = []) =>
  enclosed("{", [...unpacked, ...entries.map(([key, code]) => `${literal(key)}: ${code}`)], "}");

/** Arguments that are undefined are left out. */
export const keywords = (values: Record<string, unknown>) =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined
      ? []
      : Array.isArray(value)
        ? `${name}=${list(value.map(literal))}`
        : `${name}=${literal(value)}`,
  );

export const call = (name: string, values: Record<string, unknown>) =>
  enclosed(`${name}(`, keywords(values), ")");

export const define = (signature: string, lines: readonly string[]) =>
  `def ${signature}:\n${indented(lines.join("\n"))}`;
