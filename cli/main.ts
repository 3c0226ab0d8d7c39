import { version } from "../package.json";
import { InputError, isInputError, messageOf } from "../src/base/errors.ts";
import { quote, suggestion } from "../src/base/words.ts";
import { parseArguments, usageOf, type Command } from "./command.ts";
import { evaluate } from "./commands/evaluate.ts";
import { exportOnnxCommand } from "./commands/export-onnx.ts";
import { exportSpark } from "./commands/export-spark.ts";
import { forecast } from "./commands/forecast.ts";
import { inspect } from "./commands/inspect.ts";
import { predict } from "./commands/predict.ts";
import { run } from "./commands/run.ts";
import { serve } from "./commands/serve.ts";
import { table } from "./commands/table.ts";
import { OutputFailed, print, tell } from "./output.ts";

const COMMANDS = [serve, inspect, table, run, predict, evaluate, forecast, exportSpark, exportOnnxCommand];

const isHelp = (arg: string) => arg === "--help" || arg === "-h";

const printUsage = (commands: Command[]) => print([`${commands.map(usageOf).join("\n\n")}\n`]);

function unknownCommand(name: string): InputError {
  const names = COMMANDS.map((command) => command.name);
  return new InputError(
    `There is no command ${quote(name)}.${suggestion(name, names) || ` The commands are ${names.join(", ")}.`}`,
  );
}

async function main([first = "serve", ...rest]: string[]): Promise<void> {
  if (/^--port(=|$)/.test(first)) return main(["serve", first, ...rest]);
  if (first === "--version") return print([`${version}\n`]);
  if (first === "help" || isHelp(first))
    return COMMANDS.some(({ name }) => name.split(" ")[0] === rest[0])
      ? main([...rest, "--help"])
      : printUsage(COMMANDS);
  // Commands of two words, such as "export onnx".
  const family = COMMANDS.filter((command) => command.name.startsWith(`${first} `));
  if (family.length > 0 && (rest.length === 0 || rest[0].startsWith("-"))) {
    if (rest.some(isHelp)) return printUsage(family);
    throw new InputError(`Say which: ${family.map((command) => quote(command.name)).join(" or ")}.`);
  }
  const [name, args] = family.length > 0 ? [`${first} ${rest[0]}`, rest.slice(1)] : [first, rest];
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) throw unknownCommand(name);
  return args.some(isHelp) ? printUsage([command]) : command.run(parseArguments(command, args));
}

function exitCodeAfterTelling(error: unknown): number {
  if (error instanceof OutputFailed && error.isUnwanted) return 0;
  if (error instanceof OutputFailed || isInputError(error)) tell(error.message);
  else tell(`Tabfit failed: ${(error as Error).stack ?? messageOf(error)}`);
  return isInputError(error) ? 2 : 1;
}

// `print` reports its own failures, and a run is worth finishing though nobody reads its progress.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

process.exitCode = await main(process.argv.slice(2)).then(() => 0, exitCodeAfterTelling);
// Dawn keeps the process alive.
process.stderr.write("", () => process.exit());
