// Each thread adds up a few parameters' gradients over the batch, in the order of its rows, and takes their AdamW step.

var<private> rate: f32;

fn adam(at: i32, gradient: vec4f, shrink: f32) -> vec4f {
  let means = at + MEANS * uniforms.parameterQuads;
  let squares = at + SQUARES * uniforms.parameterQuads;
  let mean = BETA1 * result[means] + (1.0 - BETA1) * gradient;
  let square = BETA2 * result[squares] + (1.0 - BETA2) * gradient * gradient;
  let value = result[at] * shrink - rate * mean / (sqrt(square) + EPSILON);
  result[means] = mean;
  result[squares] = square;
  result[at] = value;
  return value;
}

// A quad of the batch's row, given its place in the first row.
fn inRow(row: i32, first: i32) -> vec4f { return batch[first + row * uniforms.recordQuads]; }

fn outer(a: vec4f, b: vec4f) -> mat4x4f { return mat4x4f(a.x * b, a.y * b, a.z * b, a.w * b); }

// 4 inputs × 4 outputs. Two neighbours share their outputs, so that they write the transpose side by side.
fn stepWeights(block: i32, shrink: f32) {
  let units = block / uniforms.widthQuads;
  let layer = select(min(1 + (units - uniforms.inputQuads) / uniforms.widthQuads, uniforms.layers), 0, units < uniforms.inputQuads);
  let own = block - unitsBefore(layer) * uniforms.widthQuads;
  let inputs = inputsOf(layer);
  let outputs = outputsOf(layer);
  let input = own / (2 * outputs) * 2 + own % 2;
  let output = own / 2 % outputs;
  let values = valuesOf(0, layer) + input;
  let deltas = deltasOf(0, layer + 1) + output;
  var sums = mat4x4f();
  // Four rows at a time, so that their loads overlap.
  for (var row = 0; row < uniforms.batchSize; row += 4) {
    let left = mat4x4f(inRow(row, values), inRow(row + 1, values), inRow(row + 2, values), inRow(row + 3, values));
    let right = mat4x4f(inRow(row, deltas), inRow(row + 1, deltas), inRow(row + 2, deltas), inRow(row + 3, deltas));
    sums += right * transpose(left);
  }
  let at = weightsOf(layer) + 4 * input * outputs + output;
  let turned = transpose(mat4x4f(
    adam(at, sums[0], shrink),
    adam(at + outputs, sums[1], shrink),
    adam(at + 2 * outputs, sums[2], shrink),
    adam(at + 3 * outputs, sums[3], shrink),
  ));
  let to = weightsOf(layer) + TRANSPOSED * uniforms.parameterQuads + 4 * output * inputs + input;
  result[to] = turned[0];
  result[to + inputs] = turned[1];
  result[to + 2 * inputs] = turned[2];
  result[to + 3 * inputs] = turned[3];
}

// Four of a number's waves.
fn stepWaves(waves: i32) {
  let number = waves / 2;
  let frequenciesAt = parameterAt(uniforms.frequencies + waves);
  let phasesAt = parameterAt(uniforms.phases + waves);
  let mixingAt = parameterAt(uniforms.mixing + 4 * waves);
  let frequencies = result[frequenciesAt];
  let phases = result[phasesAt];
  let mixing = mat4x4f(result[mixingAt], result[mixingAt + 1], result[mixingAt + 2], result[mixingAt + 3]);
  var byFrequency = vec4(0.0);
  var byPhase = vec4(0.0);
  var byMixing = mat4x4f();
  for (var row = 0; row < uniforms.batchSize; row++) {
    let x = inRow(row, recordOf(0) + 2 + number / 4)[number % 4];
    let delta = inRow(row, deltasOf(0, 0) + number);
    let turn = turnOf(x, frequencies, phases);
    let byAngle = TURNS * (8.0 - 32.0 * abs(turn)) * (delta * mixing);
    byFrequency += x * byAngle;
    byPhase += byAngle;
    byMixing += outer(waveOf(turn), delta);
  }
  adam(frequenciesAt, byFrequency, 1.0);
  adam(phasesAt, byPhase, 1.0);
  adam(mixingAt, byMixing[0], 1.0);
  adam(mixingAt + 1, byMixing[1], 1.0);
  adam(mixingAt + 2, byMixing[2], 1.0);
  adam(mixingAt + 3, byMixing[3], 1.0);
}

fn stepScales(quad: i32) {
  let deltas = deltasOf(0, 0) + uniforms.embedded + uniforms.codes + quad;
  var sum = vec4(0.0);
  for (var row = 0; row < uniforms.batchSize; row++) { sum += inRow(row, recordOf(0) + 2 + quad) * inRow(row, deltas); }
  adam(parameterAt(quad), sum, 1.0);
}

fn stepBiases(quad: i32) {
  var sum = vec4(0.0);
  for (var row = 0; row < uniforms.batchSize; row++) { sum += inRow(row, deltasOf(0, 1) + quad); }
  adam(parameterAt(uniforms.biases + quad), sum, 1.0);
}

fn stepVector(code: i32, shrink: f32) {
  let owner = lists[lists[network * FIELDS + OWNERS] + code];
  let codes = recordOf(0) + 2 + uniforms.numberQuads + owner / 4;
  let deltas = deltasOf(0, 0) + uniforms.embedded + owner;
  var sum = vec4(0.0);
  for (var row = 0; row < uniforms.batchSize; row++) {
    sum += select(vec4(0.0), inRow(row, deltas), i32(inRow(row, codes)[owner % 4]) == code);
  }
  adam(parameterAt(uniforms.table + code), sum, shrink);
}

fn main(index: i32) {
  network = index / uniforms.threads;
  if (network >= uniforms.networks || progress[network].w != 0.0) { return; }
  if (uniforms.step * uniforms.batchSize >= lists[network * FIELDS + FIT_COUNT]) { return; }
  let own = 2 * (network * SUBMISSION_STEPS + uniforms.step % SUBMISSION_STEPS);
  rate = rates[own];
  let shrink = rates[own + 1];

  let block = index % uniforms.threads;
  let waves = block - (uniforms.table - uniforms.weights) / 4;
  let scales = waves - 2 * uniforms.embedded;
  let biases = scales - uniforms.numberQuads;
  let code = biases - (uniforms.weights - uniforms.biases);
  if (waves < 0) { stepWeights(block, shrink); }
  else if (scales < 0) { stepWaves(waves); }
  else if (biases < 0) { stepScales(scales); }
  else if (code < 0) { stepBiases(biases); }
  else if (code < uniforms.tableRows) { stepVector(code, shrink); }
}
