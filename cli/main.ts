import { version } from "../package.json";
import { InputError, isInputError, messageOf } from "../src/base/errors.ts";
import { quote, suggestion } from "../src/base/words.ts";
import { parseArguments, usageOf } from "./command.ts";
import { inspect } from "./commands/inspect.ts";
import { predict } from "./commands/predict.ts";
import { run } from "./commands/run.ts";
import { table } from "./commands/table.ts";
import { print, tell } from "./output.ts";

const COMMANDS = [inspect, table, run, predict];

const isHelp = (arg: string) => arg === "--help" || arg === "-h";

async function main([name = "help", ...args]: string[]): Promise<void> {
  if (name === "--version") return print([`${version}\n`]);
  if (name === "help" || isHelp(name)) return print([`${COMMANDS.map(usageOf).join("\n\n")}\n`]);
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const names = COMMANDS.map((candidate) => candidate.name);
    throw new InputError(
      `There is no command ${quote(name)}.${suggestion(name, names) || ` The commands are ${names.join(", ")}.`}`,
    );
  }
  return args.some(isHelp) ? print([`${usageOf(command)}\n`]) : command.run(parseArguments(command, args));
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === "EPIPE") process.exit(0);
  tell(`Cannot write the output: ${error.message}`);
  process.exit(1);
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  tell(isInputError(error) ? error.message : `Tabfit failed: ${(error as Error).stack ?? messageOf(error)}`);
  process.exitCode = isInputError(error) ? 2 : 1;
}
// Dawn keeps the process alive.
process.stderr.write("", () => process.exit());
