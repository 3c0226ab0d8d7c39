import { headingsOf, tablesIn } from "../../experiment/plan/file-pair.ts";
import { preparedTable } from "../../experiment/plan/prepared.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { needsOf } from "../../pipeline/gathering.ts";
import { headingsFor } from "../../pipeline/spellings.ts";
import { areDifferent, isMainOf, proposeKey, reversed } from "../../prepare/related/propose.ts";
import { withRelated } from "../../prepare/related/tables.ts";
import type { EngineState } from "../engine-state.ts";

/** A table from `open`, and what it is called. */
type Named = { name: string; id: string };

export function relatedCalls(state: EngineState) {
  const { tables, models } = state;
  return {
    /** A table from `open` with further ones for its steps to join, beside any that it has. */
    async relate(id: string, others: Named[]) {
      const own = state.sourceOf(id);
      const added = others.map(({ name, id }) => [name, state.sourceOf(id)] as const);
      const source = withRelated(own, new Map([...(own.related ?? []), ...added]));
      return state.registerTable(source.table, source.notices, source);
    },

    /** Undefined unless the second differs from the first and all that it joins, and they share a key. Both views are of the same key. */
    async proposeJoin(...both: [Named, Named]) {
      const [first, second] = both.map(({ name, id }) => ({ name, table: tables.get(id).table }));
      const known = [first.table, ...first.table.related.values()];
      if (!known.every(({ names }) => areDifferent(names, second.table.names))) return undefined;
      const key = await proposeKey(first, second, state.cancellation.fileSignal);
      return key && { isFirstMain: isMainOf(first, second, key), first: key, second: reversed(key) };
    },

    /** The key on which to join one of a table's related ones. */
    async proposeKey({ name, id }: Named, other: string) {
      const { table } = tables.get(id);
      const related = { name: other, table: table.related.get(other)! };
      return proposeKey({ name, table }, related, state.cancellation.enter("key").signal);
    },

    /** The steps with all that they leave to the data filled in. */
    async settleSteps(id: string, recipe: Pick<Experiment, "prepare" | "seed">) {
      const { fileSignal: signal, patternPool } = state.cancellation;
      return (await preparedTable(state.sourceOf(id).table, recipe, { signal, patternPool })).settled;
    },

    /** Files that came together, table by table. */
    sortFiles: tablesIn,

    /** For each file, the model's table that it is; undefined for rows to score. */
    async castFiles(model: string, files: File[]): Promise<(string | undefined)[]> {
      const pipeline = models.get(model);
      const needs = needsOf(pipeline);
      const parts = [{ name: undefined, inputs: needs.inputs, further: pipeline.inputs }, ...needs.tables];
      const cast = files.map(async (file) => {
        const headings = await headingsOf(file);
        const found = (inputs: readonly { name: string }[]) =>
          headingsFor([...new Set(inputs.map(({ name }) => name))], headings).size;
        // By the number of columns, and then by their share: the key alone may be all that the main table needs.
        const fit = (part: (typeof parts)[number]) =>
          found([...part.inputs, ...("further" in part ? part.further : [])]) +
          found(part.inputs) / (part.inputs.length + 0.5);
        return parts.reduce((best, part) => (fit(part) > fit(best) ? part : best)).name;
      });
      return Promise.all(cast);
    },
  };
}
