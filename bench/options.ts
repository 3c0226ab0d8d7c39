import { parseArgs } from "node:util";
import { messageOf } from "../src/base/errors.ts";
import { EFFORTS } from "../src/experiment/spec/effort.ts";

const USAGE = `Times Tabfit against its peers.

  --only PATTERN    The works to run; "products", "accuracy" and "follow-up" are three
  --who PATTERN     The contenders to run
  --repeats N       Runs of each, of which the median is shown (default 3)
  --effort EFFORT   Of automatic mode in the accuracy table: ${EFFORTS.join(", ")} (default normal)
  --against FOLDER  A checkout of an earlier commit, with its packages, as the peer of the automatic works
  --backend webgpu  Compare the GPU with the CPU instead; it has its own --help`;

const OPTIONS = {
  only: { type: "string", default: "" },
  who: { type: "string", default: "" },
  repeats: { type: "string", default: "3" },
  effort: { type: "string", default: "normal" },
  against: { type: "string" },
  // `npm run bench` chooses this benchmark by it.
  backend: { type: "string" },
  help: { type: "boolean" },
} as const;

/** Ends the process on `--help` or a bad option. */
export function parseOptions(args: string[]) {
  try {
    const { values } = parseArgs({ args, options: OPTIONS });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const effort = EFFORTS.find((name) => name === values.effort);
    if (!effort) throw new Error(`--effort must be one of ${EFFORTS.join(", ")}.`);
    if (!/^[1-9]\d*$/.test(values.repeats)) throw new Error("--repeats must be a whole number from 1.");
    return {
      only: new RegExp(values.only),
      who: new RegExp(values.who, "i"),
      repeats: Number(values.repeats),
      effort,
      against: values.against,
    };
  } catch (error) {
    console.error(`${messageOf(error)}\n\n${USAGE}`);
    process.exit(2);
  }
}
