/** Applies fitted encoders. */
import { countBelow } from "../base/sort.ts";
import { SHORT_MONTH_NAMES } from "../table/datetime-text.ts";
import {
  givesNumbers,
  specOf,
  type ColumnEncoder,
  type DatePart,
  type Encoder,
  type MeanEncoder,
} from "./encoder.ts";
import type { CategoryFeature, Feature, NumberFeature } from "./feature.ts";
import { categoriesOf } from "./from-table.ts";
import { levelLookup } from "./levels.ts";

type Categories = Pick<CategoryFeature, "codes" | "levels">;

export const POOLED_LEVEL = "(rare)";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

const valuesOf = (feature: Feature) => (feature as NumberFeature).values;

export const DAYS_A_YEAR = 365.2425;

/** In years of equal length, so within a day of the calendar's. */
function dayOfYear(seconds: number): number {
  const days = Math.floor(seconds / 86_400);
  return Math.floor(days - Math.floor(days / DAYS_A_YEAR) * DAYS_A_YEAR);
}

function datePart(seconds: Float64Array, part: DatePart): Float64Array {
  const date = new Date(0);
  return seconds.map((time) => {
    if (part === "dayOfYear") return dayOfYear(time);
    date.setTime(time * 1000);
    return part === "month" ? date.getUTCMonth() : part === "weekday" ? date.getUTCDay() : date.getUTCHours();
  });
}

function coded(values: Float64Array, levels: string[], codeOf: (value: number) => number): Categories {
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++)
    codes[row] = Number.isNaN(values[row]) ? -1 : codeOf(values[row]);
  return { codes, levels };
}

function bucketed(values: Float64Array, edges: readonly number[]): Categories {
  const levels = [...edges, Infinity].map(
    (edge, at) => `${at === 0 ? "(-∞" : `[${edges[at - 1]}`}, ${at < edges.length ? edge : "∞"})`,
  );
  const ascending = Float64Array.from(edges);
  return coded(values, levels, (value) => countBelow(ascending, value, true));
}

/** Gives each of the old levels a new name; levels that get the same name become one. */
function renamed({ codes, levels }: Categories, nameOf: (level: string) => string): Categories {
  const names = levels.map(nameOf);
  const codeOf = new Map([...new Set(names)].map((name, code) => [name, code]));
  const recoded = Int32Array.from(names, (name) => codeOf.get(name)!);
  return { codes: codes.map((code) => (code < 0 ? -1 : recoded[code])), levels: [...codeOf.keys()] };
}

export function crossedPair(first: Categories, second: Categories, joint = ":"): Categories {
  const codeOf = new Map<number, number>();
  const levels: string[] = [];
  const codes = first.codes.map((a, row) => {
    const b = second.codes[row];
    if (a < 0 || b < 0) return -1;
    const pair = a * second.levels.length + b;
    if (!codeOf.has(pair)) codeOf.set(pair, levels.push(`${first.levels[a]}${joint}${second.levels[b]}`) - 1);
    return codeOf.get(pair)!;
  });
  return renamed({ codes, levels }, (level) => level);
}

/** Of the factors that are categories; there must be one. */
export function crossedLevels(factors: readonly ColumnEncoder[], inputs: readonly Feature[]): Categories {
  const categories = factors.filter((factor) => !givesNumbers(factor));
  return categories.map((factor) => categoriesFrom(factor, inputs)).reduce((a, b) => crossedPair(a, b));
}

function categoriesFrom(encoder: Encoder, inputs: readonly Feature[]): Categories {
  if ("factors" in encoder) return crossedLevels(encoder.factors, inputs);
  const feature = inputs[encoder.input];
  if (encoder.kind === "buckets") return bucketed(valuesOf(feature), encoder.edges);
  if (encoder.kind === "datePart") {
    return coded(
      datePart(valuesOf(feature), encoder.part),
      encoder.part === "month" ? SHORT_MONTH_NAMES : WEEKDAYS,
      (part) => part,
    );
  }
  const { codes, levels } =
    feature.kind === "category" ? feature : categoriesOf({ type: "number", values: feature.values });
  const pooled = new Set(encoder.kind === "levels" ? encoder.pooled : []);
  return pooled.size === 0
    ? { codes, levels }
    : renamed({ codes, levels }, (level) => (pooled.has(level) ? POOLED_LEVEL : level));
}

function meansOf({ levels, means, missing }: MeanEncoder, feature: CategoryFeature): Float64Array {
  const byCode = Float64Array.from(levelLookup(feature, levels), (place) =>
    place < 0 ? missing : means[place],
  );
  return new Float64Array(feature.codes).map((code) => (code < 0 ? missing : byCode[code]));
}

function numbersFrom(encoder: Encoder, inputs: readonly Feature[]): Float64Array {
  if (encoder.kind === "mean") return meansOf(encoder, inputs[encoder.input] as CategoryFeature);
  if (!("factors" in encoder)) {
    const values = valuesOf(inputs[encoder.input]);
    return encoder.kind === "datePart" ? datePart(values, encoder.part) : values;
  }
  const numbers = encoder.factors.filter(givesNumbers).map((factor) => numbersFrom(factor, inputs));
  const product = numbers.reduce((a, b) =>
    a.map((value, row) => (Number.isFinite(value * b[row]) ? value * b[row] : NaN)),
  );
  if (numbers.length === encoder.factors.length || encoder.kind !== "product") return product;
  const { codes, levels } = crossedLevels(encoder.factors, inputs);
  const wanted = levels.indexOf(encoder.level ?? "");
  return product.map((value, row) => (wanted >= 0 && codes[row] === wanted ? value : 0));
}

export function encode(encoder: Encoder, inputs: readonly Feature[]): Feature {
  const { name, kind } = specOf(encoder, inputs);
  return kind === "number"
    ? { kind, name, values: numbersFrom(encoder, inputs) }
    : { kind, name, ...categoriesFrom(encoder, inputs) };
}
