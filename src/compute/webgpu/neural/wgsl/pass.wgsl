// A workgroup takes a tile of the batch's rows through every layer, and back. Rows never meet, so one dispatch does it all.
// In a product each thread keeps 4 rows × 4 units in registers; neighbours read neighbouring weights, and the same rows.

var<private> scoredRow: i32;

fn scoreOf(output: i32) -> f32 { return result[valuesOf(scoredRow, uniforms.layers + 1) + output / 4][output % 4]; }

fn setDelta(output: i32, delta: f32) {
  result[deltasOf(scoredRow, uniforms.layers + 1) + output / 4][output % 4] = delta;
}

fn about(field: i32) -> i32 { return lists[network * FIELDS + field]; }

// As in compute/neural/training.ts.
fn shuffled(place: u32, count: u32, key: u32) -> i32 {
  let bits = 32u - countLeadingZeros(count);
  var index = place % count;
  loop {
    for (var turn = 0u; turn < 3u; turn++) {
      index = (index * 0x9e3779b1u + ((key * (2u * turn + 1u)) >> turn)) & (0xffffffffu >> (32u - bits));
      index ^= index >> ((bits + 1u) >> 1u);
    }
    if (index < count) { break; }
  }
  return i32(index);
}

// Where the batch's row is in `data`. A short batch of evaluation rows repeats its last.
fn sourceOf(row: i32) -> i32 {
  let place = uniforms.step * uniforms.batchSize + row;
  var listed = about(EVALUATION_ROWS) + min(place, about(EVALUATION_COUNT) - 1);
  if (uniforms.isTraining == 1) {
    let order = draw(draw(u32(about(KEY)), 1u), u32(uniforms.epoch));
    listed = about(FIT_ROWS) + shuffled(u32(place), u32(about(FIT_COUNT)), order);
  }
  return (about(FIRST_ROW) + lists[listed]) * uniforms.rowQuads;
}

fn parametersFrom(first: i32, stride: i32) -> mat4x4f {
  return mat4x4f(parameters[first], parameters[first + stride], parameters[first + 2 * stride], parameters[first + 3 * stride]);
}

fn embed(x: f32, waves: i32) -> vec4f {
  let turn = turnOf(x, parameters[parameterAt(uniforms.frequencies + waves)], parameters[parameterAt(uniforms.phases + waves)]);
  return parametersFrom(parameterAt(uniforms.mixing + 4 * waves), 1) * waveOf(turn);
}

// The row's copy, and the first layer's inputs.
fn gather(row: i32, lane: i32) {
  let source = sourceOf(row);
  let numbers = source + 1;
  let codes = numbers + uniforms.numberQuads;
  let inputs = valuesOf(row, 0);
  for (var at = lane; at < uniforms.rowQuads; at += LANES) { result[recordOf(row) + 1 + at] = data[source + at]; }
  for (var at = lane; at < uniforms.embedded; at += LANES) {
    let x = data[numbers + at / 4][at % 4];
    result[inputs + at] = embed(x, 2 * at) + embed(x, 2 * at + 1);
  }
  for (var at = lane; at < uniforms.codes; at += LANES) {
    let code = i32(data[codes + at / 4][at % 4]);
    result[inputs + uniforms.embedded + at] = parameters[parameterAt(uniforms.table + code)];
  }
  for (var at = lane; at < uniforms.numberQuads; at += LANES) {
    result[inputs + uniforms.embedded + uniforms.codes + at] = data[numbers + at] * parameters[parameterAt(at)];
  }
}

// A column for each of four rows.
fn product(rows: i32, depth: i32, weights: i32, stride: i32) -> mat4x4f {
  let next = uniforms.recordQuads;
  var sums = mat4x4f();
  for (var at = 0; at < depth; at++) {
    let own = rows + at;
    let left = mat4x4f(result[own], result[own + next], result[own + 2 * next], result[own + 3 * next]);
    sums += parametersFrom(weights + 4 * at * stride, stride) * left;
  }
  return sums;
}

// A hidden unit's slope waits in its delta's place.
fn activate(row: i32, layer: i32, column: i32, key: u32, z: vec4f) {
  var gate = vec4(1.0);
  if (layer < uniforms.layers) {
    let t = saturate(0.25 * z + 0.5);
    gate = t * t * (3.0 - 2.0 * t);
    if (uniforms.isTraining == 1) {
      let unit = key + u32(4 * (row * uniforms.widthQuads + column));
      let drawn = vec4(scramble(unit), scramble(unit + 1u), scramble(unit + 2u), scramble(unit + 3u));
      let factor = select(vec4(uniforms.keptFactor), vec4(0.0), drawn < vec4(u32(uniforms.dropLimit)));
      result[deltasOf(row, layer + 1) + column] = factor * (gate + z * 1.5 * (t - t * t));
      gate *= factor;
    }
  }
  result[valuesOf(row, layer + 1) + column] = z * gate;
}

fn forward(firstRow: i32, layer: i32) {
  let steps = (about(FIT_COUNT) + uniforms.batchSize - 1) / uniforms.batchSize;
  let key = draw(draw(draw(u32(about(KEY)), 2u), u32(uniforms.epoch * steps + uniforms.step)), u32(layer));
  let columns = outputsOf(layer);
  for (var block = i32(localIndex); block < columns * TILE_ROWS / 4; block += THREADS) {
    let row = firstRow + 4 * (block / columns);
    let column = block % columns;
    let sums = product(valuesOf(row, layer), inputsOf(layer), weightsOf(layer) + column, columns);
    let bias = parameters[parameterAt(uniforms.biases + layer * uniforms.widthQuads + column)];
    activate(row, layer, column, key, sums[0] + bias);
    activate(row + 1, layer, column, key, sums[1] + bias);
    activate(row + 2, layer, column, key, sums[2] + bias);
    activate(row + 3, layer, column, key, sums[3] + bias);
  }
}

fn score(row: i32) {
  scoredRow = row;
  let facts = result[recordOf(row) + 1];
  let tally = facts.y * vec2(lossOf(facts.x, facts.y / f32(uniforms.batchSize)), 1.0);
  if (uniforms.isTraining == 1) {
    result[recordOf(row)] = select(result[recordOf(row)], vec4(0.0), uniforms.step == 0) + vec4(tally, 0.0, 0.0);
  } else if (uniforms.step * uniforms.batchSize + row < about(EVALUATION_COUNT)) {
    result[recordOf(row)] += vec4(0.0, 0.0, tally);
  }
}

fn chain(row: i32, layer: i32, column: i32, delta: vec4f) {
  let at = deltasOf(row, layer) + column;
  result[at] = delta * select(result[at], vec4(1.0), layer == 0);
}

fn backward(firstRow: i32, layer: i32) {
  let columns = inputsOf(layer);
  let transposed = weightsOf(layer) + TRANSPOSED * uniforms.parameterQuads;
  for (var block = i32(localIndex); block < columns * TILE_ROWS / 4; block += THREADS) {
    let row = firstRow + 4 * (block / columns);
    let column = block % columns;
    let sums = product(deltasOf(row, layer + 1), outputsOf(layer), transposed + column, columns);
    chain(row, layer, column, sums[0]);
    chain(row + 1, layer, column, sums[1]);
    chain(row + 2, layer, column, sums[2]);
    chain(row + 3, layer, column, sums[3]);
  }
}

fn main(index: i32) {
  network = index / uniforms.threads;
  let firstRow = (index % uniforms.threads) / THREADS * TILE_ROWS;
  let thread = i32(localIndex);
  let count = about(select(EVALUATION_COUNT, FIT_COUNT, uniforms.isTraining == 1));
  // Idle threads may not return: all must reach each barrier.
  let isBusy = network < uniforms.networks && progress[network].w == 0.0 && uniforms.step * uniforms.batchSize < count;
  if (isBusy) { gather(firstRow + thread / LANES, thread % LANES); }
  for (var layer = 0; layer <= uniforms.layers; layer++) {
    storageBarrier();
    if (isBusy) { forward(firstRow, layer); }
  }
  storageBarrier();
  if (isBusy && thread < TILE_ROWS) { score(firstRow + thread); }
  for (var layer = uniforms.layers; layer >= 0 && uniforms.isTraining == 1; layer--) {
    storageBarrier();
    if (isBusy) { backward(firstRow, layer); }
  }
}
