/** Runs exported scripts on a real Spark, bound to loopback. */
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { ENVIRONMENT, PYTHON } from "../../bench/peers.ts";

const run = promisify(execFile);

const SETTINGS = {
  "spark.driver.bindAddress": "127.0.0.1",
  "spark.driver.host": "127.0.0.1",
  "spark.driver.memory": "3g",
  // Short runs never earn back what the optimising compiler costs.
  "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
  "spark.ui.enabled": "false",
  "spark.master.rest.enabled": "false",
  "spark.sql.shuffle.partitions": "2",
};

/** A folder that lasts for one test. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "tabfit-spark-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);

  /** Resolves with the last line of standard output, parsed. */
  async function submit(script, args, { master = "local[2]", settings = {} } = {}) {
    writeFileSync(path("script.py"), script);
    const home = await run(PYTHON, [join(dirname(PYTHON), "find_spark_home.py")], { env: ENVIRONMENT });
    const env = {
      ...ENVIRONMENT,
      SPARK_HOME: home.stdout.trim(),
      SPARK_LOCAL_HOSTNAME: "127.0.0.1",
    };
    const options = Object.entries({ ...SETTINGS, ...settings }).flatMap((pair) => [
      "--conf",
      pair.join("="),
    ]);
    const { stdout } = await run(
      join(env.SPARK_HOME, "bin/spark-submit"),
      ["--master", master, ...options, "script.py", ...args],
      { cwd: folder, env, maxBuffer: 2 ** 28 },
    ).catch((error) => {
      const output = `${error.stdout}${error.stderr}`.replace(/((?:\tat .*\n){6})(?:\tat .*\n)*/g, "$1");
      throw new Error(`Spark failed.\n${output.replace(/^.* INFO .*\n/gm, "").slice(0, 6000)}`);
    });
    return JSON.parse(stdout.trim().split("\n").at(-1) || "null");
  }

  return {
    path,
    submit,
    write: (name, content) => writeFileSync(path(name), content),
    /** The text of the files that Spark wrote into a folder. */
    parts: (name) =>
      readdirSync(path(name))
        .filter((file) => !/^[._]/.test(file))
        .sort()
        .map((file) => readFileSync(join(path(name), file), "utf8")),
  };
}
