import { parseArgs } from "node:util";
import { InputError, messageOf } from "../src/base/errors.ts";
import { quote, suggestion } from "../src/base/words.ts";

export interface Flag {
  /** What follows the flag, as the usage shows it. Absent for a switch. */
  value?: string;
  help: string;
  repeats?: boolean;
}

export interface Arguments {
  positionals: string[];
  text(flag: string): string | undefined;
  /** Of a flag that repeats. */
  texts(flag: string): string[];
  /** `rule` ends the sentence "It must be". */
  number(flag: string, rule: string, accepts: (value: number) => boolean): number | undefined;
  isSet(flag: string): boolean;
}

export interface Command {
  name: string;
  positionals: string[];
  flags: Record<string, Flag>;
  help: string;
  run(args: Arguments): Promise<void>;
}

export const RAW_FLAG: Flag = { help: "Do not put ' before text that a spreadsheet would run as a formula" };

export const isWhole =
  (min = -Infinity, max = Infinity) =>
  (value: number) =>
    Number.isSafeInteger(value) && value >= min && value <= max;

export function usageOf({ name, positionals, flags, help }: Command): string {
  const lines = Object.entries(flags).map(
    ([flag, { value = "", help: about }]) => `    ${`--${flag} ${value}`.padEnd(28)}${about}`,
  );
  return [["tabfit", name, ...positionals].join(" "), `  ${help}`, ...lines].join("\n");
}

export function parseArguments(command: Command, args: string[]): Arguments {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([flag, { value, repeats = false }]) => [
      flag,
      { type: value ? "string" : "boolean", multiple: repeats } as const,
    ]),
  );
  const refuse = (cause: string) => new InputError(`${cause} See "tabfit ${command.name} --help".`);
  const unknown = parseArgs({ args, options, strict: false, tokens: true }).tokens.find(
    (token) => token.kind === "option" && !Object.hasOwn(options, token.name),
  );
  if (unknown?.kind === "option") {
    const flags = Object.keys(options).map((flag) => `--${flag}`);
    throw refuse(
      `${command.name} has no flag ${quote(unknown.rawName)}.${suggestion(unknown.rawName, flags)}`,
    );
  }
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw refuse(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
  const { values, positionals } = parsed;
  if (positionals.length !== command.positionals.length) {
    throw refuse(
      `${command.name} takes ${command.positionals.join(" and ") || "no arguments"}, but was given ${positionals.length}.`,
    );
  }
  return {
    positionals,
    text: (flag) => values[flag] as string | undefined,
    texts: (flag) => (values[flag] ?? []) as string[],
    number(flag, rule, accepts) {
      const text = values[flag];
      if (typeof text !== "string") return undefined;
      if (text.trim() !== "" && accepts(Number(text))) return Number(text);
      throw new InputError(`--${flag} must be ${rule}, not ${quote(text)}.`);
    },
    isSet: (flag) => values[flag] === true,
  };
}
