/** The experiment and the command that give the run again. */
import { checkExperiment } from "../../experiment/spec/parse.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { isBlend } from "../../models/catalogue.ts";
import type { FileNames, Findings } from "./findings.ts";
import { markup } from "./markup.ts";
import { paragraph, section } from "./parts.ts";

const EXPERIMENT_FILE = "experiment.json";
const LINE_LENGTH = 90;

/** One word for a POSIX shell, and never a flag. */
export function shellWord(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-][\w./=-]*$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function commandOf(files: FileNames, backend?: string): string {
  return [
    `tabfit run ${EXPERIMENT_FILE} ${shellWord(files.data)}`,
    files.test !== undefined && `--test ${shellWord(files.test)}`,
    ...(files.related ?? []).map(({ name, file }) => `--table ${shellWord(`${name}=${file}`)}`),
    backend && `--backend ${backend}`,
    "--report report.html",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Keeps on one line whatever fits, which spares pages of one number each. */
function compactJson(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + compactJson(item, inner));
  const [open, close] = isList ? "[]" : "{}";
  const flat = items.join(", ");
  const isPlainList = isList && value.every((item) => typeof item !== "object");
  if (isPlainList || (indent && inner.length + flat.length < LINE_LENGTH)) return open + flat + close;
  return `${open}\n${items.map((item) => inner + item).join(",\n")}\n${indent}${close}`;
}

/** Characters that cannot be seen may not survive a copy. */
const withVisibleEscapes = (json: string) =>
  json.replace(/[^\n -~\p{L}\p{M}\p{N}\p{P}\p{S}]/gu, (hidden) =>
    hidden
      .split("")
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .join(""),
  );

export function repeatSection({ experiment, files, report }: Findings) {
  const finished = report.models.filter((model) => model.status === "done" && !isBlend(model));
  const [backend, other] = new Set(finished.map((model) => model.backend));
  return howToRepeat(experiment, files, {
    backend: other || backend === "mixed" ? undefined : backend,
    stopped: report.stopped,
  });
}

export function howToRepeat(
  experiment: Experiment,
  files: FileNames,
  run: { backend?: string; stopped?: boolean },
) {
  const read = Object.keys(experiment.read ?? {}).length > 0 ? experiment.read : undefined;
  // Checking puts the keys in one order, wherever the experiment came from.
  const json = withVisibleEscapes(compactJson(checkExperiment({ ...experiment, data: files.data, read })));
  return section(
    "Repeat this run",
    paragraph([
      markup`Save the experiment below as <code>${EXPERIMENT_FILE}</code>. Open it in Tabfit with the same data, or run this command.`,
      run.stopped && " This run was cut short, so a repeat may get further and end with another model.",
    ]),
    markup`<pre id="command">${commandOf(files, run.backend)}</pre>\n<pre id="experiment">${json}</pre>`,
  );
}
