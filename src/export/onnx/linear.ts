/** The twin of models/linear/predictor.ts, as nodes. */
import type { LinearModel } from "../../models/linear/model.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import type { Encoders } from "./encoders.ts";
import { floats, type Graph, type Value } from "./graph.ts";
import { LINKED } from "./links.ts";

/** [rows, predictionWidth]. */
export function linearPredictions(
  graph: Graph,
  features: Encoders,
  { encoders }: SinglePipeline,
  { base, columns, link, ceiling }: LinearModel,
): Value {
  const terms = columns.map((column, index) => {
    if (column.kind === "number") {
      const gap = graph.apply("Sub", features.numbers(encoders[index]), column.mean);
      const present = graph.apply("Where", graph.apply("IsNaN", gap), 0, gap);
      return graph.apply("Mul", graph.asColumn(present), floats(column.weights));
    }
    if (column.kind === "text") throw new TypeError("Free text has no nodes.");
    // A dropped level shares the row of zeros with missing and unseen ones.
    const weighted = column.levels.slice(0, column.weights.length);
    const rows = [...column.weights, base.map(() => 0)];
    const table = floats(rows.flat(), [rows.length, base.length]);
    return graph.apply("Gather", table, features.places(encoders[index], weighted));
  });
  const margins = terms.reduce(
    (sum, term) => graph.apply("Add", sum, term),
    graph.apply("Identity", floats(base)),
  );
  const linked = LINKED[link](graph, margins, base.length);
  return ceiling === undefined ? linked : graph.apply("Min", linked, ceiling);
}
