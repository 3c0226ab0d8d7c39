/** The twins of features/space.ts and of the nearest centre, as nodes. */
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import type { Placing, Scaled } from "../../features/space.ts";
import type { Finder } from "../../pipeline/finder.ts";
import type { Encoders } from "./encoders.ts";
import { floats, type Graph, type Value } from "./graph.ts";
import { ELEMENT_TYPES } from "./protobuf.ts";

function scaledColumn(graph: Graph, given: Value, { clip, knee, centre, scale }: Scaled): Value {
  let value = clip ? graph.apply("Min", graph.apply("Max", given, clip.low), clip.high) : given;
  if (knee) {
    const size = graph.apply(
      "Log",
      graph.apply("Add", graph.apply("Div", graph.apply("Abs", value), knee), 1),
    );
    value = graph.apply("Where", graph.apply("Less", value, 0), graph.apply("Neg", size), size);
  }
  const scaled = graph.apply("Div", graph.apply("Sub", value, centre), scale);
  return graph.asColumn(graph.apply("Where", graph.apply("IsNaN", given), 0, scaled));
}

/** [rows, the column's dimensions]. */
function placed(graph: Graph, features: Encoders, placing: Placing, input: number): Value {
  if (placing.kind === "scaled")
    return scaledColumn(graph, features.numbers({ kind: "number", input }), placing);
  const places = features.places({ kind: "levels", input, pooled: [] }, placing.levels);
  if (placing.kind === "rarity") throw new InputError("Only a model of unusual rows reads a level's rarity.");
  const width = placing.levels.length;
  const rows = Array.from({ length: (width + 1) * width }, (_, at) =>
    at % (width + 1) === 0 ? placing.weight : 0,
  );
  return graph.apply("Gather", floats(rows, [width + 1, width]), places);
}

/** Each row's group, from 0. */
export function nearestGroups(graph: Graph, features: Encoders, finder: Finder): Value {
  if (finder.task !== "clusters")
    throw new InputError(
      `${quote(finder.name)} cannot be exported to ONNX. Score with the saved Tabfit model.`,
    );
  const parts = finder.placings.map((placing, input) => placed(graph, features, placing, input));
  // Tabfit's points are float32.
  const rounded = graph.node("Cast", [graph.node("Concat", parts, { axis: 1 })], {
    to: ELEMENT_TYPES.float32,
  });
  const points = graph.node("Cast", [rounded], { to: ELEMENT_TYPES.float64 });
  // The nearest centre c has the greatest x·c − ‖c‖²/2.
  const { centres } = finder.model;
  const byDimension = centres[0].flatMap((_, at) => centres.map((centre) => centre[at]));
  const halves = centres.map((centre) => centre.reduce((sum, value) => sum + value ** 2, 0) / 2);
  const products = graph.apply("MatMul", points, floats(byDimension, [centres[0].length, centres.length]));
  return graph.node("ArgMax", [graph.apply("Sub", products, floats(halves))], { axis: 1, keepdims: 0 });
}
