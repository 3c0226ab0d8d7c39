/** Moves the decimal point in a number's shortest spelling, which adds no rounding error. */
function shift(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** Rounds the number as it is written, as Spark does: 1.005 to two places is 1.01. */
export function roundDecimal(value: number, places: number, halves: "up" | "even" = "up"): number {
  if (!Number.isFinite(value)) return value;
  const size = Math.abs(value);
  const power = 10 ** places;
  const rough = size * power;
  if (places >= 0 && places <= 15 && rough < 1e9 && Math.abs((rough % 1) - 0.5) > 1e-5) {
    return (Math.sign(value) * Math.round(rough)) / power + 0;
  }
  const bounded = Math.max(-400, Math.min(400, places));
  const scaled = shift(size, bounded);
  if (scaled >= 2 ** 53) return value;
  const whole = halves === "even" && scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
  return Math.sign(value) * shift(whole, -bounded) + 0;
}
