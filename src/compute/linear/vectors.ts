export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** target += factor × source. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
  return target;
}

/** In place. */
export function scaled(vector: Float64Array, factor: number): Float64Array {
  for (let index = 0; factor !== 1 && index < vector.length; index++) vector[index] *= factor;
  return vector;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return addScaled(a.slice(), -1, b);
}

/** A square matrix times a vector. */
export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  return vector.map((_, row) => dot(vector, matrix.subarray(row * size, (row + 1) * size)));
}
