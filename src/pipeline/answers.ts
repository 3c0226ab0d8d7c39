/** The true values that a scored file may hold, gathered batch by batch beside their predictions. */
import { concatenate, gather, indicesWhere, gatherRows } from "../base/arrays.ts";
import { LIMITS } from "../base/limits.ts";
import type { Notice } from "../base/notice.ts";
import { predictionWidth, TASKS } from "../base/task.ts";
import { count, quote, quoteList } from "../base/words.ts";
import { columnsOf, quotedName } from "../expression/columns.ts";
import { categoriesOf, numbersOf } from "../features/from-table.ts";
import { MISSING_AMONG_VALUES } from "../io/cells/missing.ts";
import type { ColumnReading } from "../io/reading.ts";
import type { Outcomes } from "../metrics/score.ts";
import { missingCount, type Column } from "../table/column.ts";
import type { Pipeline } from "./pipeline.ts";
import { derived, type Derivation } from "./provenance.ts";
import type { ScoredRows } from "./score.ts";
import { levelMatcher, respellingNotices } from "./spellings.ts";

const BLANK = NaN;
const UNKNOWN = -1;
const MOST_REMEMBERED = 1000;
/** Of the rows with an answer. Without so many, the scores are of an easier task. */
const MANY_UNKNOWN = 0.1;

/** Whether the steps only rename the file's column. */
function isCopy({ inputs, steps }: Derivation): boolean {
  const names = [...inputs.map(({ name }) => name), ...steps.map(({ column }) => column)];
  const copies = (expression: string) => expression === quotedName(columnsOf(expression, names)[0] ?? "");
  return inputs.length === 1 && steps.every(({ expression }) => copies(expression));
}

/** The ways to a model's target from a file, the best first: as in training, or from a column of its name. */
function waysToTarget({ target, task, classes, dialect, provenance }: Pipeline): Derivation[] {
  const plain: ColumnReading = {
    name: target,
    type: "number",
    decimal: dialect.decimal,
    missing: MISSING_AMONG_VALUES.filter((spelling) => !classes.includes(spelling)),
  };
  // As text, so that a spelling that training never had can be matched or named.
  const asAnswer = (reading: ColumnReading): ColumnReading =>
    TASKS[task].isAmount ? reading : { name: reading.name, type: "text", missing: reading.missing };
  const byName = { inputs: [asAnswer(plain)], steps: [] };
  const trained = provenance?.target;
  if (!trained) return [byName];
  const way = isCopy(trained) ? { ...trained, inputs: trained.inputs.map(asAnswer) } : trained;
  return way.inputs.some(({ name }) => name === target) ? [way] : [way, byName];
}

export type Answered = Outcomes & { exposures?: Float64Array };

export class Answers {
  private readonly ways: Derivation[];
  private readonly width: number;
  private readonly classOf: (text: string) => number;
  private labels: Float64Array[] = [];
  private predictions: Float64Array[] = [];
  private exposures: Float64Array[] = [];
  private readonly rows = { blank: 0, unexposed: 0, unknown: 0, known: 0 };
  private readonly spellings = new Map<string, number>();
  /** A step may make a label of nothing, as `claims > 0` inside a CASE does. */
  private hasSource = false;
  /** Whether the file has the columns, filled or not. */
  hasColumns = false;

  constructor(readonly pipeline: Pipeline) {
    this.ways = waysToTarget(pipeline);
    this.width = predictionWidth(pipeline.task, pipeline.classes.length);
    this.classOf = levelMatcher(pipeline.classes);
  }

  /** To be read where the file has them. */
  get readings(): ColumnReading[] {
    return this.ways.flatMap(({ inputs }) => inputs);
  }

  /** The columns that the target came from in training. */
  get sources(): string[] {
    return this.ways[0].inputs.map(({ name }) => name);
  }

  get mostRows(): number {
    return Math.floor(LIMITS.comparedPredictions / this.width);
  }

  get areTooMany(): boolean {
    return this.rows.known > this.mostRows;
  }

  private labelsOf(column: Column): Float64Array {
    if (TASKS[this.pipeline.task].isAmount)
      return column.type === "text" ? Float64Array.from(column.codes, () => BLANK) : numbersOf(column);
    const { codes, levels } = categoriesOf(column);
    const places = levels.map(this.classOf);
    // The steps' own spellings, such as `true`, are not the file's.
    const isSpelt = (code: number) => column.type === "text" || places[code] === UNKNOWN;
    for (const code of new Set(codes)) {
      if (code >= 0 && isSpelt(code) && this.spellings.size < MOST_REMEMBERED)
        this.spellings.set(levels[code], places[code]);
    }
    return Float64Array.from(codes, (code) => (code < 0 ? BLANK : places[code]));
  }

  async add({ inputs: typed, predictions, exposures }: ScoredRows, signal?: AbortSignal): Promise<void> {
    const { seed, target, task, inputs } = this.pipeline;
    const way = this.ways.find((each) => each.inputs.every(({ name }) => typed.has(name)));
    const table = way && (await derived(way, typed, { seed, signal }));
    if (!table) return;
    this.hasColumns = true;
    const own = way.inputs.filter(({ name }) => !inputs.some((input) => input.name === name));
    this.hasSource ||=
      own.length === 0 || own.some(({ name }) => missingCount(typed.column(name)) < typed.rowCount);

    const labels = this.labelsOf(table.column(target));
    const filled = indicesWhere(labels.length, (row) => !Number.isNaN(labels[row]));
    const exposed = exposures ? filled.filter((row) => exposures[row] > 0) : filled;
    const known = TASKS[task].hasClasses ? exposed.filter((row) => labels[row] !== UNKNOWN) : exposed;
    this.rows.blank += labels.length - filled.length;
    this.rows.unexposed += filled.length - exposed.length;
    this.rows.unknown += exposed.length - known.length;
    this.rows.known += known.length;
    if (this.areTooMany) return void ([this.labels, this.predictions, this.exposures] = [[], [], []]);
    this.labels.push(gather(labels, known));
    this.predictions.push(gatherRows(predictions, known, this.width));
    if (exposures) this.exposures.push(gather(exposures, known));
  }

  /** Undefined where no row has an answer that the model could give. */
  outcomes(): Answered | undefined {
    if (!this.hasSource || this.rows.known === 0 || this.areTooMany) return undefined;
    const { task, classes, provenance } = this.pipeline;
    const [labels, predictions] = [concatenate(this.labels), concatenate(this.predictions)];
    const exposures = this.exposures.length > 0 ? concatenate(this.exposures) : undefined;
    return { task, classCount: classes.length, labels, predictions, judging: provenance?.judging, exposures };
  }

  /** About the rows that are left out of the scores, or were matched. None for a file with no answers. */
  notices(): Notice[] {
    const { target: column, classes } = this.pipeline;
    const { blank, unexposed, unknown, known } = this.rows;
    if (!this.hasSource || known + unknown === 0) return [];
    const spelt = (wanted: (text: string, place: number) => boolean) =>
      [...this.spellings].filter((entry) => wanted(...entry)).map(([text]) => text);
    const notices: Notice[] = [];
    if (unknown > 0) {
      const strangers = quoteList(spelt((_, place) => place === UNKNOWN));
      notices.push({
        code: "unknown-class",
        column,
        message: `${quote(column)} has ${strangers} in ${count(unknown, "row")}, left out of the scores: the model's classes are ${quoteList(classes)}.`,
        ...(unknown >= MANY_UNKNOWN * (known + unknown) && { serious: true }),
      });
    }
    if (blank > 0) {
      const message = `${quote(column)} is blank or unreadable in ${count(blank, "row")}, left out of the scores.`;
      notices.push({ code: "blank-target", column, message });
    }
    if (unexposed > 0) {
      const message = `The scores leave out ${count(unexposed, "row")} with no exposure, as training does.`;
      notices.push({ code: "zero-exposure", message });
    }
    const respelt = spelt((text, place) => place !== UNKNOWN && text !== classes[place]);
    return [...notices, ...respellingNotices(column, respelt, classes)];
  }
}
