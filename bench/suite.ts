/** Runs the works and prints a Markdown table. Progress goes to standard error. */
import { availableParallelism, cpus, totalmem } from "node:os";
import { accuracyTables } from "./accuracy.ts";
import { automaticWorks } from "./automatic.ts";
import { firstLoadBytes } from "./browser.ts";
import type { Contender } from "./contenders.ts";
import { followUpTable } from "./follow-up.ts";
import { summarise, type Sample } from "./measure.ts";
import { parseOptions } from "./options.ts";
import { productsTable } from "./products.ts";
import { printHead, printResults, printRow, printScaling, type Result } from "./table.ts";
import { SCALING, WORKS } from "./works.ts";

const options = parseOptions(process.argv.slice(2));

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
async function race(work: string, contenders: Contender[]): Promise<Result[]> {
  const samples = contenders.map((): Sample[] => []);
  for (let repeat = 0; repeat < options.repeats; repeat++) {
    for (const [index, { name, sample, isSlow }] of contenders.entries()) {
      if (!sample || (isSlow && repeat > 0)) continue;
      samples[index].push(await sample());
      console.error(`${work}: ${name}, ${samples[index][repeat].seconds.toFixed(2)} s`);
    }
  }
  return contenders.map((contender, index) => ({
    ...contender,
    figures: contender.sample && summarise(samples[index]),
  }));
}

const works = [...WORKS, ...automaticWorks(options.against)].filter(({ name }) => options.only.test(name));

const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${machine}; Node ${process.versions.node}; medians of ${options.repeats}.\n`);
if (works.length > 0) printHead();

const results = new Map<string, Result[]>();
for (const { name, contenders } of works) {
  const wanted = contenders()?.filter((contender) => options.who.test(contender.name));
  if (!wanted) printRow(name, "Skipped: the public data is absent (set TABFIT_SHARED)", "", "", "", "", "");
  else printResults(name, results.set(name, await race(name, wanted)).get(name)!);
}
console.log();
printScaling(results.get(SCALING.small), results.get(SCALING.large));
console.log(`- First load: ${Math.round((await firstLoadBytes()) / 1000)} kB of gzipped JavaScript.\n`);
if (options.only.test("products")) console.log(`${productsTable()}\n`);
if (options.only.test("accuracy")) for await (const line of accuracyTables(options.effort)) console.log(line);
if (options.only.test("follow-up")) for await (const line of followUpTable()) console.log(line);
