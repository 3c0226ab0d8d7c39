/** The twin of `finished` in pipeline/predict.ts, as nodes. */
import { predictionWidth, TASKS } from "../../base/task.ts";
import type { Trend } from "../../features/trend.ts";
import { SOFTENING, type Calibration } from "../../pipeline/calibration.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import type { Response } from "../../pipeline/response.ts";
import type { Encoders } from "./encoders.ts";
import { floats, integer, integers, type Graph, type Value } from "./graph.ts";

function withTrend(graph: Graph, features: Encoders, trend: Trend, learnt: Value): Value {
  const places = trend.series ? features.places(trend.series, trend.levels) : integer(0);
  const own = (values: number[]) => graph.apply("Gather", floats(values), places);
  const gap = graph.apply("Sub", features.numbers({ kind: "number", input: trend.input }), trend.origin);
  const elapsed = graph.apply("Where", graph.apply("IsNaN", gap), 0, gap);
  const straight = graph.apply("Add", own(trend.intercepts), graph.apply("Mul", own(trend.slopes), elapsed));
  const early = graph.apply("Min", 0, graph.apply("Sub", elapsed, trend.knot));
  const height = graph.apply("Add", straight, graph.apply("Mul", own(trend.bends), early));
  const held = graph.apply("Min", own(trend.ceilings), graph.apply("Max", own(trend.floors), height));
  const line = graph.asColumn(trend.kind === "compound" ? graph.apply("Exp", held) : held);
  return graph.apply(trend.kind === "add" ? "Add" : "Mul", learnt, line);
}

function calibrated(graph: Graph, { slope, intercept }: Calibration, isBinary: boolean, chances: Value) {
  if (!isBinary) {
    const logarithms = graph.apply("Log", graph.apply("Max", chances, SOFTENING));
    return graph.apply("Softmax", graph.apply("Mul", logarithms, slope));
  }
  const logOf = (chance: Value) => graph.apply("Log", graph.apply("Add", chance, SOFTENING));
  const logOdds = graph.apply("Sub", logOf(chances), logOf(graph.apply("Sub", 1, chances)));
  return graph.sigmoid(graph.apply("Add", graph.apply("Mul", logOdds, slope), intercept));
}

function withOffsets(
  graph: Graph,
  features: Encoders,
  { task, classes, offsets }: SinglePipeline,
  plain: Value,
) {
  if (!offsets) return plain;
  const { input, levels, values } = offsets;
  const width = predictionWidth(task, classes.length);
  const table = floats([...values, ...new Array<number>(width).fill(0)], [levels.length + 1, width]);
  const own = graph.apply("Gather", table, features.places({ kind: "levels", input, pooled: [] }, levels));
  if (TASKS[task].isAmount && !offsets.isRatio) return graph.apply("Add", plain, own);
  const raised = graph.apply("Mul", plain, graph.apply("Exp", own));
  if (TASKS[task].isAmount) return raised;
  const total = TASKS[task].hasThreshold
    ? graph.apply("Add", raised, graph.apply("Sub", 1, plain))
    : graph.apply("ReduceSum", raised, integers([1]));
  return graph.apply("Div", raised, total);
}

function withResponse(graph: Graph, features: Encoders, response: Response, learnt: Value): Value {
  const { logShift, ceiling, isNonNegative, scale, exposure } = response;
  const plain = logShift === undefined ? learnt : graph.apply("Sub", graph.apply("Exp", learnt), logShift);
  const value = ceiling === undefined ? plain : graph.apply("Min", plain, ceiling);
  const rate = graph.apply("Mul", isNonNegative ? graph.apply("Max", value, 0) : value, scale);
  if (!exposure) return rate;
  const given = features.numbers({ kind: "number", input: exposure.input });
  const own = graph.apply("Where", graph.apply("IsNaN", given), exposure.usual, graph.apply("Max", given, 0));
  return graph.apply("Mul", rate, graph.asColumn(own));
}

/** [rows, predictionWidth], as `learnt` is. */
export function finished(graph: Graph, features: Encoders, pipeline: SinglePipeline, learnt: Value): Value {
  const { task, trend, calibration, response } = pipeline;
  let own = trend ? withTrend(graph, features, trend, learnt) : learnt;
  if (calibration) own = calibrated(graph, calibration, TASKS[task].hasThreshold, own);
  own = withOffsets(graph, features, pipeline, own);
  return response ? withResponse(graph, features, response, own) : own;
}
