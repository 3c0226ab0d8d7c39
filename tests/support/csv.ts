/** Made-up CSV. It imports nothing of the engine, whose WebAssembly the browser tests' runner cannot load. */
import { seeded } from "./random.ts";

export function csvOf(header, rows) {
  const cell = (value) => (/[",\n]/.test(value ?? "") ? `"${value.replaceAll('"', '""')}"` : (value ?? ""));
  return [header, ...rows].map((row) => `${row.map(cell).join(",")}\n`).join("");
}

/** Synthetic rows with a number that has gaps, two more numbers, a category, and a target of each task. */
export function mixedCsv(rowCount, seed = 1) {
  const random = seeded(seed);
  const effects = { red: 1, green: -1, blue: 0.3, grey: 0 };
  const rows = Array.from({ length: rowCount }, () => {
    const [a, b, noise] = [random.normal(), random.normal(), random.normal()];
    const colour = random.pick(Object.keys(effects));
    const amount = 1.5 * a - b + (a > 0 ? b : 0) + effects[colour] + 0.5 * random.normal();
    const shown = random.uniform() < 0.05 ? null : a.toFixed(3);
    const size = amount < -1 ? "small" : amount < 1 ? "medium" : "large";
    return [
      shown,
      b.toFixed(3),
      noise.toFixed(3),
      colour,
      amount.toFixed(4),
      amount > 0.5 ? "yes" : "no",
      size,
    ];
  });
  return csvOf(["a", "b", "noise", "colour", "amount", "won", "size"], rows);
}
