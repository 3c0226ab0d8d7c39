export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** DuckDB ignores the case of names, so `a` and `A` become `a` and `A_1`. */
export function distinctNames(names: readonly string[]): string[] {
  const fold = (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const given = new Set(names.map(fold));
  const used = new Set<string>();
  return names.map((stem) => {
    let name = stem;
    for (let suffix = 1; used.has(fold(name)) || (name !== stem && given.has(fold(name))); suffix++) {
      name = `${stem}_${suffix}`;
    }
    used.add(fold(name));
    return name;
  });
}
