import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { isDiscovery } from "../../base/task.ts";
import { assess, tooManyAnswers, type Assessment } from "../../experiment/results/assessment.ts";
import { blankRows, scoreBlankRows } from "../../experiment/results/blank-rows.ts";
import { evaluate, type Evaluation } from "../../explain/evaluation.ts";
import type { ChosenContents, Contents } from "../../io/source.ts";
import { Answers } from "../../pipeline/answers.ts";
import { seriousFirst } from "../../pipeline/drift.ts";
import { goalOf, withTarget, type Scorer } from "../../pipeline/finder.ts";
import { subjectOf } from "../../pipeline/odd-rows.ts";
import { tableInFile } from "../../pipeline/read-inputs.ts";
import { chosenColumns, rowWriter, type ColumnChoice } from "../../pipeline/row-choice.ts";
import { outputColumns, scoreStream, type ScoreControl, type ScoredRows } from "../../pipeline/score.ts";
import type { Table } from "../../table/table.ts";
import type { EngineState, TableSummary } from "../engine-state.ts";
import { HeldRows, keepOddRows } from "./scored-rows.ts";
import { csvBlob } from "./tables.ts";

export interface Scored {
  /** The file's columns, then the outputs. It has only the first rows of a file too large to hold. */
  table: TableSummary;
  /** Of the whole file. */
  rowCount: number;
  /** `prediction`, then one `probability_<class>` for each class, or an interval's ends; or those of a task with no target. */
  outputs: string[];
  /** The first rows, from anywhere in the file, that a notice is about. Each table has that one notice. */
  odd: TableSummary[];
  /** The sheets or files that could be scored instead. */
  contents: Contents[];
  /** Where the file has the answers. */
  scores?: { assessment: Assessment; evaluation: Evaluation };
}

export interface ScoreOptions {
  interval?: number;
  chosen?: ChosenContents;
  /** Those that the model joins. */
  tables?: { name: string; file: File }[];
}

type Progress = (fraction: number) => void;

/** The batches, their joined copy and a sorted view are held at once. */
const HELD_SHARE = 1 / 4;

/** A browser stores a blob in its own time, and shows that it had no room only when the blob is read. */
async function stored(blob: Blob): Promise<Blob> {
  try {
    await blob.slice(-1).arrayBuffer();
    return blob;
  } catch {
    throw new InputError(
      "The browser has no room for so many scored rows. Free some disk space, or save the model and score the file with tabfit predict.",
    );
  }
}

const outputsOf = (pipeline: Scorer, interval?: number) =>
  outputColumns(pipeline, { predictions: new Float64Array() }, interval).map(([name]) => name);

function scoresOf(answers: Answers): { scores?: Scored["scores"]; notices: Notice[] } {
  const { pipeline } = answers;
  const outcomes = answers.outcomes();
  const scores = outcomes && {
    assessment: assess(pipeline, outcomes),
    evaluation: evaluate(outcomes, pipeline.classes, "test"),
  };
  const refusal = answers.areTooMany ? [{ code: "too-many-answers", message: tooManyAnswers(answers) }] : [];
  return { scores, notices: [...(scores?.assessment.notices ?? refusal), ...answers.notices()] };
}

export function scoringCalls(state: EngineState) {
  const { runs, models } = state;
  const controlFor = ({ interval, chosen, tables = [] }: ScoreOptions, onProgress?: Progress) =>
    ({
      interval,
      chosen,
      onProgress,
      tables: new Map(tables.map(({ name, file }) => [name, tableInFile(file, state.host.pool)])),
      pool: state.host.pool,
      signal: state.cancellation.fileSignal,
    }) satisfies ScoreControl;

  return {
    async score(id: string, file: File, options: ScoreOptions = {}, onProgress?: Progress): Promise<Scored> {
      const pipeline = models.get(id);
      const control = controlFor(options, onProgress);
      const { bytes, textBytes } = state.readControl().budget;
      const held = new HeldRows(pipeline, HELD_SHARE * Math.min(bytes, textBytes));
      const answers = isDiscovery(pipeline) ? undefined : new Answers(pipeline);
      const oddRows = new Map<string, Table>();
      async function keep(rows: ScoredRows, firstRow: number) {
        held.add(rows);
        keepOddRows(oddRows, rows, firstRow);
        await answers?.add(rows, control.signal);
      }
      let contents: Contents[] = [];
      const scoring = await scoreStream(pipeline, file, keep, {
        ...control,
        optional: answers?.readings,
        onContents: (found) => (contents = found),
      });
      const outputs = outputsOf(pipeline, options.interval);
      const isTarget = (name: string) =>
        name === goalOf(pipeline).target || Boolean(answers?.sources.includes(name));
      const table = await held.table(outputs, isTarget, control.signal);
      const odd: TableSummary[] = [];
      for (const notice of scoring.notices) {
        const rows = oddRows.get(subjectOf(notice));
        if (rows) odd.push(await state.registerTable(rows, [notice]));
      }
      const { scores, notices } = answers ? scoresOf(answers) : { notices: [] };
      const summary = await state.registerTable(table, seriousFirst([...scoring.notices, ...notices]));
      return { table: summary, rowCount: scoring.rowCount, outputs, odd, contents, scores };
    },

    /** For a file too large to hold: scores it again, straight into CSV. */
    async scoreToCsv(
      id: string,
      file: File,
      { columns, top, ...options }: ScoreOptions & { columns?: ColumnChoice[]; top?: number },
      onProgress?: Progress,
    ) {
      const pipeline = models.get(id);
      const parts: Blob[] = [];
      const writer = rowWriter(
        pipeline,
        { top, columns: (numbered) => (columns ? chosenColumns(numbered, columns) : numbered) },
        async (rows, header) => void parts.push(await stored(await csvBlob(rows, { header }))),
      );
      await scoreStream(pipeline, file, writer.take, controlFor(options, onProgress));
      await writer.end();
      return new Blob(parts, { type: "text/csv" });
    },

    /** How many rows of the run's data have no target; 0 without that data. */
    async countBlanks(run: string) {
      const { plan } = runs.get(run);
      return plan ? (await blankRows(plan)).length : 0;
    },

    async scoreBlanks(id: string, run: string, options: ScoreOptions = {}): Promise<Scored> {
      const [pipeline, { plan }] = [withTarget(models.get(id), "Filling blanks"), runs.get(run)];
      if (!plan)
        throw new InputError("These rows cannot be predicted without the data that the run was trained on.");
      const { table, notices } = await scoreBlankRows(plan, pipeline, controlFor(options));
      const outputs = outputsOf(pipeline, options.interval);
      return {
        table: await state.registerTable(table, notices),
        rowCount: table.rowCount,
        outputs,
        odd: [],
        contents: [],
      };
    },
  };
}
