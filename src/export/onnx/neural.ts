/** The twin of models/neural/predictor.ts, as nodes. The networks' nodes do not multiply with the columns. */
import { predictionWidth } from "../../base/task.ts";
import { EMBEDDING, inputCount, layoutOf, WAVES, type NetworkShape } from "../../compute/neural/network.ts";
import { FAR, inputsOf } from "../../models/neural/inputs.ts";
import { networkShape, type NeuralModel } from "../../models/neural/model.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import type { Encoders } from "./encoders.ts";
import { floats, integers, type Graph, type Value } from "./graph.ts";
import { LINKED } from "./links.ts";
import { ELEMENT_TYPES, type Tensor } from "./protobuf.ts";

type Inputs = ReturnType<typeof inputsOf>;

const single = (value: number): Tensor => ({ type: "float32", values: Float32Array.of(value), dims: [] });

const sideBySide = (graph: Graph, parts: Value[]) => graph.node("Concat", parts, { axis: 1 });

const firstColumns = (graph: Graph, matrix: Value, count: number) =>
  graph.apply("Slice", matrix, integers([0]), integers([count]), integers([1]));

/** [rows, numbers and marks], in float32. */
function numbersOf(graph: Graph, { numbers, marks }: Inputs, encoded: Value[]): Value {
  const matrixOf = (own: Inputs["numbers"]) =>
    sideBySide(
      graph,
      own.map(({ feature }) => encoded[feature]),
    );
  const gaps = graph.apply("Sub", matrixOf(numbers), floats(numbers.map(({ centre }) => centre)));
  const spreads = graph.apply("Div", gaps, floats(numbers.map(({ spread }) => spread)));
  const present = graph.apply("Where", graph.apply("IsNaN", spreads), 0, spreads);
  const near = graph.apply("Clip", present, -FAR, FAR);
  const inFloats = (value: Value) => graph.node("Cast", [value], { to: ELEMENT_TYPES.float32 });
  const parts = [graph.apply("Asinh", inFloats(near))];
  if (marks.length > 0) parts.push(inFloats(graph.apply("IsNaN", matrixOf(marks))));
  return sideBySide(graph, parts);
}

/** [rows, codes]: rows of the table. A level without a vector has the place `distinct`, and the missing value's row. */
function codesOf(graph: Graph, { codes }: Inputs, encoded: Value[]): Value {
  const places = sideBySide(
    graph,
    codes.map(({ feature }) => encoded[feature]),
  );
  const sizes = integers(codes.map(({ distinct }) => distinct + 1));
  const ownRows = graph.apply("Mod", graph.apply("Add", places, integers([1])), sizes);
  return graph.apply("Add", ownRows, integers(codes.map(({ firstRow }) => firstRow)));
}

function wave(graph: Graph, angles: Value): Value {
  const turns = graph.apply("Mul", angles, single(0.5 / Math.PI));
  const turn = graph.apply("Sub", turns, graph.apply("Round", turns));
  const fall = graph.apply("Mul", graph.apply("Abs", turn), single(16));
  return graph.apply("Mul", turn, graph.apply("Sub", single(8), fall));
}

function activated(graph: Graph, sums: Value): Value {
  const ramp = graph.apply("Add", graph.apply("Mul", sums, single(0.25)), single(0.5));
  const t = graph.apply("Clip", ramp, single(0), single(1));
  const rise = graph.apply("Sub", single(3), graph.apply("Add", t, t));
  return graph.apply("Mul", sums, graph.apply("Mul", graph.apply("Mul", t, t), rise));
}

/** [rows, outputs], in float64. */
function scoresOf(
  graph: Graph,
  shape: NetworkShape,
  parameters: Float32Array,
  rows: { numbers?: Value; codes?: Value },
) {
  const layout = layoutOf(shape);
  const { embedded } = shape;
  function part(first: number, ...dims: number[]): Tensor {
    const values = parameters.subarray(first, first + dims.reduce((a, b) => a * b));
    return { type: "float32", values, dims };
  }
  const vectors: Value[] = [];
  if (rows.numbers && embedded > 0) {
    // [embedded, rows, 1], so that one product mixes every number's waves.
    const byNumber = graph.apply("Transpose", firstColumns(graph, rows.numbers, embedded));
    const stacked = graph.apply("Unsqueeze", byNumber, integers([2]));
    const turned = graph.apply("Mul", stacked, part(layout.frequencies, embedded, 1, WAVES));
    const waves = wave(graph, graph.apply("Add", turned, part(layout.phases, embedded, 1, WAVES)));
    const mixed = graph.apply("MatMul", waves, part(layout.mixing, embedded, WAVES, EMBEDDING));
    vectors.push(graph.node("Transpose", [mixed], { perm: { ints: [1, 0, 2] } }));
  }
  if (rows.codes)
    vectors.push(graph.apply("Gather", part(layout.table, shape.tableRows, EMBEDDING), rows.codes));
  const first = vectors.map((own) => graph.apply("Flatten", own));
  if (rows.numbers) first.push(graph.apply("Mul", rows.numbers, part(layout.scales, shape.numbers)));
  let values = sideBySide(graph, first);
  for (const [at, { inputs, outputs, weights, biases }] of layout.layers.entries()) {
    const matrix = part(weights, at === 0 ? inputCount(shape) : inputs, outputs);
    values = graph.apply("Gemm", at === 0 ? values : activated(graph, values), matrix, part(biases, outputs));
  }
  return graph.node("Cast", [firstColumns(graph, values, shape.outputs)], { to: ELEMENT_TYPES.float64 });
}

/** [rows, predictionWidth]. */
export function neuralPredictions(
  graph: Graph,
  features: Encoders,
  { encoders, task, classes }: SinglePipeline,
  model: NeuralModel,
): Value {
  const { columns, networks, amount } = model;
  const shape = networkShape(model, predictionWidth(task, classes.length));
  graph.reserve(networks.length * networks[0].length, "fewer or smaller networks");
  const encoded = columns.map((column, at) =>
    graph.asColumn(
      column.kind === "number"
        ? features.numbers(encoders[at])
        : features.places(encoders[at], column.levels.slice(0, column.distinct)),
    ),
  );
  const inputs = inputsOf(columns);
  const rows = {
    ...(shape.numbers > 0 && { numbers: numbersOf(graph, inputs, encoded) }),
    ...(shape.codes > 0 && { codes: codesOf(graph, inputs, encoded) }),
  };
  const sum = networks
    .map((parameters) => scoresOf(graph, shape, parameters, rows))
    .reduce((a, b) => graph.apply("Add", a, b));
  const linked = LINKED[model.link](graph, graph.apply("Div", sum, networks.length), shape.outputs);
  if (!amount) return linked;
  const scaled = graph.apply("Add", graph.apply("Mul", linked, amount.spread), amount.centre);
  return graph.apply("Clip", scaled, amount.least, amount.most);
}
