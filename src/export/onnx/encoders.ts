/** The twins of features/encoders, as nodes. */
import { givesNumbers, type ColumnEncoder, type Encoder } from "../../features/encoder.ts";
import { bucketNames } from "../../features/encoders/buckets.ts";
import { PART_LEVELS } from "../../features/encoders/date-part.ts";
import { POOLED_LEVEL } from "../../features/encoders/levels.ts";
import { cellText } from "../../table/column.ts";
import { datePartOf } from "./dates.ts";
import { floats, integer, integers, type Graph, type Value } from "./graph.ts";
import type { Input } from "./inputs.ts";

const placesIn = (levels: readonly string[]) => new Map(levels.map((level, place) => [level, place]));

/** The input value that is spelt as `level`, if there is one. */
function numberOfLevel({ kind, type }: Input, level: string): number | undefined {
  if (kind === "category" && type === "boolean") return placesIn(["false", "true"]).get(level);
  const isDate = kind === "category" && type === "datetime";
  const value = isDate ? Date.parse(`${level}Z`) : Number(level);
  if (cellText({ type: isDate ? "datetime" : "number", values: Float64Array.of(value) }, 0) !== level)
    return undefined;
  return isDate ? value / 1000 : value;
}

/** Every way to read a crossed level as `head:tail`. There may be several, since a level can hold a colon itself. */
function cutsOf(level: string): [head: string, tail: string][] {
  return [...level.matchAll(/:/g)].map(({ index }) => [level.slice(0, index), level.slice(index + 1)]);
}

export class Encoders {
  private readonly finiteInputs: Value[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly inputs: readonly Input[],
  ) {}

  /** For an encoder that gives numbers: float64, with NaN for missing. */
  numbers(encoder: Encoder): Value {
    return this.places(encoder, []);
  }

  /** For an encoder that gives a category: each row's place in `known`, or `known.length` for missing and unseen. */
  places(encoder: Encoder, known: readonly string[]): Value {
    const { graph } = this;
    const placeOf = placesIn(known);
    const placesOf = (levels: readonly string[]) => levels.map((level) => placeOf.get(level) ?? known.length);
    switch (encoder.kind) {
      case "number":
        return this.finiteInput(encoder.input);
      case "levels":
        return this.levelPlaces(encoder.input, encoder.pooled, known);
      case "mean": {
        const places = this.levelPlaces(encoder.input, [], encoder.levels);
        return graph.apply("Gather", floats([...encoder.means, encoder.missing]), places);
      }
      case "datePart": {
        const parts = datePartOf(graph, this.finiteInput(encoder.input), encoder.part);
        const levels = PART_LEVELS[encoder.part];
        return levels
          ? graph.lookUp(parts, "float64", new Map(placesOf(levels).entries()), known.length)
          : parts;
      }
      case "buckets": {
        const values = this.finiteInput(encoder.input);
        const places = integers(placesOf(bucketNames(encoder.edges)));
        const found = graph.apply("Gather", places, this.bucketOf(values, encoder.edges));
        return graph.apply("Where", graph.apply("IsNaN", values), integer(known.length), found);
      }
      case "crossed":
        return this.crossedPlaces(encoder.factors, known);
      case "product":
        return this.product(encoder);
      case "text":
      case "textLength":
      case "textScore":
        throw new TypeError("Free text has no nodes.");
    }
  }

  private finiteInput(input: number): Value {
    return (this.finiteInputs[input] ??= this.graph.finite(this.inputs[input].name));
  }

  /** A binary search for the number of edges at or below each value. */
  private bucketOf(values: Value, edges: readonly number[]): Value {
    const { graph } = this;
    const size = 2 ** Math.max(1, Math.ceil(Math.log2(edges.length + 1)));
    const lowerEdges = graph.apply(
      "Identity",
      floats(Array.from({ length: size }, (_, bucket) => edges[bucket - 1] ?? Infinity)),
    );
    let bucket = graph.apply("Identity", integer(0));
    for (let step = size / 2; step >= 1; step /= 2) {
      const next = graph.apply("Add", bucket, integer(step));
      const isReached = graph.apply("GreaterOrEqual", values, graph.apply("Gather", lowerEdges, next));
      bucket = graph.apply("Where", isReached, next, bucket);
    }
    return bucket;
  }

  private levelPlaces(index: number, pooled: readonly string[], known: readonly string[]): Value {
    const input = this.inputs[index];
    const placeOf = placesIn(known);
    const pool = placeOf.get(POOLED_LEVEL) ?? known.length;
    for (const level of pooled) placeOf.set(level, pool);
    if (input.type === "text") {
      for (const level of placeOf.keys()) input.texts.add(level);
      return this.graph.lookUp(input.name, "string", placeOf, known.length);
    }
    const byNumber = new Map<number, number>();
    for (const [level, place] of placeOf) {
      const value = numberOfLevel(input, level);
      if (value !== undefined) byNumber.set(value, place);
    }
    const values = input.kind === "number" ? this.finiteInput(index) : input.name;
    return this.graph.lookUp(values, "float64", byNumber, known.length);
  }

  private crossedPlaces(factors: readonly ColumnEncoder[], known: readonly string[]): Value {
    if (factors.length === 1) return this.places(factors[0], known);
    const { graph } = this;
    const cuts = known.flatMap((level, place) =>
      cutsOf(level).map(([head, tail]) => ({ head, tail, place })),
    );
    const heads = [...new Set(cuts.map(({ head }) => head))];
    const tails = [...new Set(cuts.map(({ tail }) => tail))];
    const [headPlace, tailPlace, stride] = [placesIn(heads), placesIn(tails), tails.length + 1];
    const pairs = graph.apply(
      "Add",
      graph.apply("Mul", this.crossedPlaces(factors.slice(0, -1), heads), integer(stride)),
      this.places(factors.at(-1)!, tails),
    );
    const entries = cuts.map(
      ({ head, tail, place }) => [headPlace.get(head)! * stride + tailPlace.get(tail)!, place] as const,
    );
    return graph.lookUp(pairs, "int64", new Map(entries), known.length);
  }

  private product({ factors, level = "" }: { factors: ColumnEncoder[]; level?: string }): Value {
    const { graph } = this;
    const product = factors
      .filter(givesNumbers)
      .map((factor) => this.numbers(factor))
      .reduce((a, b) => graph.finite(graph.apply("Mul", a, b)));
    const categories = factors.filter((factor) => !givesNumbers(factor));
    if (categories.length === 0) return product;
    const hasLevel = graph.apply("Equal", this.crossedPlaces(categories, [level]), integer(0));
    return graph.apply("Where", hasLevel, product, 0);
  }
}
