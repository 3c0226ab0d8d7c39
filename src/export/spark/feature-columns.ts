/** The columns that go into the pipeline. Spark ML cannot take every name, so each has a plain one. */
import { define, dictionary, list, literal } from "./python.ts";

/** Columns that the script, or one of Spark's learners, adds. */
const RESERVED =
  "label weight fold group member time place total value number watched zero source is_test " +
  "features numbers scaled prediction rawprediction probability";

export interface Input {
  title: string;
  code: string;
  isNumber: boolean;
  /** It is a list of terms. */
  isText?: boolean;
  buckets?: number;
  monotone?: number;
}

type Named = Input & { name: string };

/** The script lists by title the columns that need no more than a cast and the name that `plain` gives. */
const LISTS = { NUMBERS: "amount", CATEGORIES: "level" };

/** The twin of the script's `plain`. */
const plainName = (title: string) => title.match(/[A-Za-z0-9]+/g)?.join("_");

const isCastBy = (cast: string, { name, title, code }: Named) =>
  name === plainName(title) && code === `${cast}(${literal(title)})`;
const isListed = (column: Named) => Object.values(LISTS).some((cast) => isCastBy(cast, column));

export class FeatureColumns {
  private readonly byCode = new Map<string, Named>();

  get categories(): string[] {
    return this.all.filter(({ isNumber, isText }) => !isNumber && !isText).map(({ name }) => name);
  }

  nameOf(input: Input): string {
    return this.named(input).name;
  }

  /** In this order a stage's columns can be written as one of the lists and a few more. */
  listedFirst(inputs: Input[]): Input[] {
    const flags = inputs.map((input) => isListed(this.named(input)));
    return [...inputs.filter((_, at) => flags[at]), ...inputs.filter((_, at) => !flags[at])];
  }

  /** A list of plain names, each perhaps with a suffix, as code. Call it once every column has its name. */
  namesCode(names: readonly string[]): string {
    const parts: string[] = [];
    let loose: string[] = [];
    const flush = () => {
      if (loose.length > 0) parts.push(list(loose.map(literal)));
      loose = [];
    };
    for (let at = 0; at < names.length;) {
      const suffix: string | undefined = names[at].split("__")[1];
      const found = this.lists.find(({ columns }) =>
        columns.every(({ name }, step) => names[at + step] === (suffix ? `${name}__${suffix}` : name)),
      );
      if (found) {
        flush();
        parts.push(`named(${found.name}${suffix ? `, ${literal(suffix)}` : ""})`);
      } else loose.push(names[at]);
      at += found?.columns.length ?? 1;
    }
    flush();
    return parts.join(" + ");
  }

  /** A list of titles as code, which spells out only those that are in no list. */
  titlesCode(titles: readonly string[]): string {
    const within = this.lists.filter(({ columns }) => columns.every(({ title }) => titles.includes(title)));
    const covered = new Set(within.flatMap(({ columns }) => columns.map(({ title }) => title)));
    const others = titles.filter((title) => !covered.has(title)).map(literal);
    if (within.length === 1 && others.length === 0) return within[0].name;
    return list([...within.map(({ name }) => `*${name}`), ...others]);
  }

  /** `withTitles` adds what the report calls each column. */
  constants(withTitles: boolean): string[] {
    const listed = this.lists.map(
      ({ name, columns }) => `${name} = ${list(columns.map(({ title }) => literal(title)))}`,
    );
    const titles = this.others.map(({ name, title }) => [name, literal(title)] as const);
    return withTitles && titles.length > 0 ? [...listed, `TITLES = ${dictionary(titles)}`] : listed;
  }

  featuresCode(beside: [name: string, code: string][]): string {
    const own = this.others.map(({ name, code }) => [name, code] as const);
    const casts = this.lists.map(({ name, cast }) => `**{plain(name): ${cast}(name) for name in ${name}}`);
    return define("features()", [`return ${dictionary([...own, ...beside], casts)}`]);
  }

  private get all(): Named[] {
    return [...this.byCode.values()];
  }

  private get lists() {
    return Object.entries(LISTS)
      .map(([name, cast]) => ({ name, cast, columns: this.all.filter((column) => isCastBy(cast, column)) }))
      .filter(({ columns }) => columns.length > 0);
  }

  private get others(): Named[] {
    return this.all.filter((column) => !isListed(column));
  }

  private named(input: Input): Named {
    const known = this.byCode.get(input.code);
    if (known) return known;
    const stem = plainName(input.title) ?? "column";
    const taken = new Set([...RESERVED.split(" "), ...this.all.map(({ name }) => name.toLowerCase())]);
    let name = stem;
    for (let suffix = 1; taken.has(name.toLowerCase()); suffix++) name = `${stem}_${suffix}`;
    const column = { ...input, name };
    this.byCode.set(input.code, column);
    return column;
  }
}
