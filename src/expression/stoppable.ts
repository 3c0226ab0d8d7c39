/** A regular expression can backtrack for years, and only the end of its thread stops it. */
import type { Notice } from "../base/notice.ts";
import { outliveThreads, type Pool, type PoolTask } from "../platform/pool.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { columnsOf } from "./columns.ts";
import { ExpressionError, problemOf, type ExpressionProblem } from "./error.ts";
import { evaluate, rowsWhere, type EvaluationContext } from "./evaluate.ts";
import { parse } from "./parse.ts";
import { nodesOf } from "./syntax.ts";

export interface Stoppable {
  signal?: AbortSignal;
  /** Runs the expressions that hold a regular expression. Without it they run on this thread, to their end. */
  patternPool?: Pool;
}

const EVALUATORS = { column: evaluate, rows: rowsWhere };
type Wanted = keyof typeof EVALUATORS;

interface Request {
  wanted: Wanted;
  source: string;
  columns: [string, Column][];
  rowIds: Int32Array;
  seed: number;
}

type Reply = { result: Column | Int32Array; notices: Notice[] } | { problem: ExpressionProblem };

export const expressionTask: PoolTask<Request, Reply> = {
  name: "expression",
  run({ wanted, source, columns, rowIds, seed }) {
    const notices: Notice[] = [];
    try {
      const table = Table.of(rowIds.length, columns);
      return { result: EVALUATORS[wanted](source, table, { seed, notices, rowIds }), notices };
    } catch (error) {
      if (error instanceof ExpressionError) return { problem: problemOf(error) };
      throw error;
    }
  },
};

/** The columns to send to a thread; undefined when the expression needs none. */
function columnsToSend(source: string, table: Table): string[] | undefined {
  if (!/rlike|regexp/i.test(source)) return undefined;
  const names = columnsOf(source, table.names);
  const hasRegex = nodesOf(parse(source)).some(
    (node) => (node.kind === "call" || node.kind === "operator") && /^(rlike|regexp)/.test(node.name),
  );
  return hasRegex ? names : undefined;
}

async function run(wanted: Wanted, source: string, table: Table, context: EvaluationContext & Stoppable) {
  const { patternPool, signal, seed } = context;
  const names = patternPool && columnsToSend(source, table);
  if (!patternPool || !names) return EVALUATORS[wanted](source, table, context);
  const columns = names.map((name): [string, Column] => [name, table.column(name)]);
  const request = { wanted, source, columns, rowIds: table.sourceRows, seed };
  const reply = await outliveThreads(() => patternPool.run(expressionTask, request, { signal }));
  if ("problem" in reply) throw new ExpressionError(reply.problem.reason, source, reply.problem);
  context.notices?.push(...reply.notices);
  return reply.result;
}

/** `evaluate`, which the signal ends at once. */
export const stoppableEvaluate = (source: string, table: Table, context: EvaluationContext & Stoppable) =>
  run("column", source, table, context) as Promise<Column>;

/** `rowsWhere`, which the signal ends at once. */
export const stoppableRowsWhere = (source: string, table: Table, context: EvaluationContext & Stoppable) =>
  run("rows", source, table, context) as Promise<Int32Array>;
