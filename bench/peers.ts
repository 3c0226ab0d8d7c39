/** The other tools, from conda-forge. */
import { spawnSync } from "node:child_process";
import { delimiter, resolve } from "node:path";
import { installFromCondaForge } from "../scripts/conda.js";
import { FOLDER } from "./files.ts";
import { measureProcess } from "./measure.ts";

const PACKAGES = ["pyspark=4.1", "openjdk=17", "scikit-learn", "lightgbm", "py-xgboost=*=cpu*", "pandas"];
const PREFIX = resolve(process.env.TABFIT_PEERS ?? resolve(FOLDER, "peers"));
export const PYTHON = resolve(PREFIX, "bin/python");
/** Apart, as PyTorch would change the others' BLAS. */
const TORCH_PREFIX = resolve(process.env.TABFIT_TORCH ?? resolve(FOLDER, "torch"));
export const TORCH_PYTHON = resolve(TORCH_PREFIX, "bin/python");

// A machine may pin OpenBLAS to an old kernel, which would slow the peers.
const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
export const ENVIRONMENT = {
  ...inherited,
  PATH: `${resolve(PREFIX, "bin")}${delimiter}${process.env.PATH}`,
  JAVA_HOME: resolve(PREFIX, "lib/jvm"),
  PYSPARK_PYTHON: PYTHON,
  SPARK_LOCAL_IP: "127.0.0.1",
};

export function installPeers(python = PYTHON): void {
  const [prefix, packages] =
    python === PYTHON ? [PREFIX, PACKAGES] : [TORCH_PREFIX, ["pytorch-cpu", "scikit-learn", "pandas"]];
  if (!installFromCondaForge(prefix, packages, python))
    console.error("The peers could not be installed: that needs micromamba, mamba or conda.");
}

/** Undefined when the package is absent. */
export function versionOf(python: string, distribution: string): string | undefined {
  const script = `from importlib.metadata import version; print(version(${JSON.stringify(distribution)}))`;
  const { status, stdout } = spawnSync(python, ["-c", script], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** `output.seconds` is the script's own timing of its work. */
export function runPeer(python: string, script: string, args: string[]) {
  return measureProcess<{ seconds: number; metric: number }>(
    python,
    [resolve("bench/peers", script), ...args],
    ENVIRONMENT,
  );
}
