import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { InputError, messageOf } from "../../src/base/errors.ts";
import { quote } from "../../src/base/words.ts";
import { MIN_SYNTHETIC_FEATURES } from "../../src/benchmark/synthetic.ts";
import { LEAST_ROWS } from "../../src/benchmark/works.ts";

export const USAGE = `Compares the GPU with the CPU on generated data, and counts what the GPU is asked to do.

  --rows N       Rows for boosting; the grids take at most 1,000,000 (default 10,000,000; 2,000 on software)
  --features N   Columns (default 28; 8 on software)
  --rounds N     Boosting rounds, which also size the grids (default 100; 8 on software)
  --threads N    CPU threads (default: every core)
  --dawn PATH    A dawn.node binary (default: the one beside this file, or else the webgpu package's)`;

const TEXT = { type: "string" } as const;
const OPTIONS = {
  rows: TEXT,
  features: TEXT,
  rounds: TEXT,
  threads: TEXT,
  dawn: TEXT,
  // `npm run bench` chooses this benchmark by it.
  backend: TEXT,
  help: { type: "boolean" },
} as const;

function valuesOf(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS }).values;
  } catch (error) {
    throw new InputError(`${messageOf(error)}\n\n${USAGE}`);
  }
}

export function parseOptions(args: string[]) {
  const values = valuesOf(args);
  function whole(name: "rows" | "features" | "rounds" | "threads", least: number, most: number) {
    const text = values[name];
    if (text === undefined) return undefined;
    const value = Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = [least, most].map((bound) => bound.toLocaleString("en-US")).join(" to ");
    throw new InputError(`--${name} must be a whole number from ${range}, not ${quote(text)}.`);
  }
  if ((values.backend ?? "webgpu") !== "webgpu")
    throw new InputError("This file runs only --backend webgpu.");
  return {
    rows: whole("rows", LEAST_ROWS, 100_000_000),
    features: whole("features", MIN_SYNTHETIC_FEATURES, 10_000),
    rounds: whole("rounds", 1, 100_000),
    threads: whole("threads", 1, 256) ?? availableParallelism(),
    dawn: values.dawn,
    help: values.help,
  };
}
