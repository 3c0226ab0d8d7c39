/** Await this before importing what draws a `Plot`. Recharts then runs in two tasks, not in one of 100 ms. */
export async function loadPlot(): Promise<void> {
  await import("./Marks.tsx");
  await import("./Plot.tsx");
}
