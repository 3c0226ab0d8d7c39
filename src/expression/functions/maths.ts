import { draw, Stream, streamKey, uniform } from "../../base/random.ts";
import { Misuse } from "../error.ts";
import { roundDecimal } from "../rounding.ts";
import { lengthOf, numeric, scalarAt, type NumericType } from "../value.ts";
import { binary, either, scalar, unary, type Definition } from "./define.ts";

const real = (compute: (value: number) => number) => unary("number", "number", compute);
export const ofTwo = (result: NumericType | "same", compute: (a: number, b: number) => number) =>
  binary(["number", "number"], result, compute);
const logarithm = (log: (value: number) => number) => real((value) => (value > 0 ? log(value) : NaN));

function rounding(halves: "up" | "even"): Definition {
  const toPlaces = binary(["number", "integer"], "same", (value, places) =>
    roundDecimal(value, places, halves),
  );
  return either(
    unary("number", "same", (value) => roundDecimal(value, 0, halves)),
    toPlaces,
  );
}

function random(sample: (key: number, row: number) => number): Definition {
  return {
    arity: [0, 1],
    apply([seed], context) {
      if (seed && (seed.type !== "integer" || lengthOf(seed) !== 1)) {
        throw new Misuse("A seed is one whole number, such as 42.", 0);
      }
      const key = streamKey(seed ? Number(scalarAt(seed, 0)) : context.nextSeed(), Stream.expression);
      return numeric(
        "number",
        Float64Array.from(context.rowIds(), (row) => sample(key, row)),
      );
    },
  };
}

/** Box and Muller's transform. */
function normal(key: number, row: number): number {
  const radius = Math.sqrt(-2 * Math.log(1 - uniform(draw(key, 0), row)));
  return radius * Math.cos(2 * Math.PI * uniform(draw(key, 1), row));
}

function widthBucket(value: number, from: number, to: number, buckets: number): number {
  if (buckets <= 0 || from === to) return NaN;
  return Math.max(0, Math.min(buckets + 1, Math.floor((buckets * (value - from)) / (to - from)) + 1));
}

export const remainder = ofTwo("same", (a, b) => (a % b) + 0);

export const MATHS = {
  abs: unary("number", "same", Math.abs),
  sign: real(Math.sign),
  round: rounding("up"),
  bround: rounding("even"),
  rint: real((value) => roundDecimal(value, 0, "even")),
  floor: unary("number", "integer", Math.floor),
  ceil: unary("number", "integer", (value) => Math.ceil(value) + 0),
  mod: remainder,
  pmod: ofTwo("same", (a, b) => (a % b < 0 ? ((a % b) + b) % b : a % b) + 0),
  pow: ofTwo("number", Math.pow),
  sqrt: real(Math.sqrt),
  cbrt: real(Math.cbrt),
  hypot: ofTwo("number", Math.hypot),
  exp: real(Math.exp),
  expm1: real(Math.expm1),
  ln: logarithm(Math.log),
  log: either(
    logarithm(Math.log),
    ofTwo("number", (base, value) => (base > 0 && value > 0 ? Math.log(value) / Math.log(base) : NaN)),
  ),
  log2: logarithm(Math.log2),
  log10: logarithm(Math.log10),
  log1p: real((value) => (value > -1 ? Math.log1p(value) : NaN)),
  sin: real(Math.sin),
  cos: real(Math.cos),
  tan: real(Math.tan),
  asin: real(Math.asin),
  acos: real(Math.acos),
  atan: real(Math.atan),
  atan2: ofTwo("number", Math.atan2),
  sinh: real(Math.sinh),
  cosh: real(Math.cosh),
  tanh: real(Math.tanh),
  degrees: real((value) => value * (180 / Math.PI)),
  radians: real((value) => value * (Math.PI / 180)),
  pi: scalar([], "number", () => Math.PI),
  e: scalar([], "number", () => Math.E),
  width_bucket: scalar(["number", "number", "number", "integer"], "integer", widthBucket),
  rand: random(uniform),
  randn: random(normal),
};
