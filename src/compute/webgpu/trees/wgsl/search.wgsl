// Finds the best split of one node on one feature. A thread each.
// A gain-*.wgsl file supplies prepareGain, gainOfLeft, orderCount, prepareOrder and orderKey.

@group(0) @binding(1) var<storage> batch: Batch;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage> nodeFeatures: array<u32>;
@group(0) @binding(4) var<storage> features: array<Feature>;
@group(0) @binding(5) var<storage> largest: array<vec2u>;
@group(0) @binding(6) var<storage> histograms: array<Wide>;
@group(0) @binding(7) var<storage, read_write> candidates: array<Candidate>;

var<private> sumsAt: u32;
var<private> total: array<Wide, CHANNELS>;
var<private> left: array<Wide, CHANNELS>;
var<private> best: Candidate;

fn sumOf(bin: u32, channel: u32) -> Wide {
  return histograms[sumsAt + bin * CHANNELS + channel];
}

fn hasRows(bin: u32) -> bool {
  return sumOf(bin, COUNT).x != 0u;
}

// The first bin with rows from `first` on, or `end`.
fn nextBin(first: u32, end: u32) -> u32 {
  var bin = first;
  while (bin < end && !hasRows(bin)) { bin++; }
  return bin;
}

fn moveLeft(bin: u32) {
  for (var channel = 0u; channel < CHANNELS; channel++) { left[channel] = plus(left[channel], sumOf(bin, channel)); }
}

fn improves() -> bool {
  if (min(left[COUNT].x, total[COUNT].x - left[COUNT].x) < job.minRows) { return false; }
  let gain = gainOfLeft();
  if (!beats(gain, best.gain)) { return false; }
  best.gain = gain;
  return true;
}

fn searchNumber(feature: Feature) {
  let missing = feature.valueBins;
  let hasMissing = missing < feature.slots && hasRows(missing);
  var missingLeft = false;
  for (var way = 0u; way <= u32(hasMissing); way++) {
    left = array<Wide, CHANNELS>();
    if (way == 1u) { moveLeft(missing); }
    for (var bin = nextBin(0u, missing); bin < missing; bin = nextBin(bin + 1u, missing)) {
      moveLeft(bin);
      if (improves()) {
        best.split = bin;
        missingLeft = way == 1u;
      }
    }
  }
  for (var word = 0u; word < best.split / 32u; word++) { best.leftSet[word] = 0xffffffffu; }
  best.leftSet[best.split / 32u] = 2u * bitOf(best.split) - 1u;
  if (missingLeft) { best.leftSet[missing / 32u] |= bitOf(missing); }
}

struct Level {
  key: f32,
  bin: u32,
}

// Shell sort: in place, and a few thousand steps for 256 levels.
fn sortLevels(levels: ptr<function, array<Level, 256>>, count: u32) {
  for (var gap = 40u; gap > 0u; gap /= 3u) {
    for (var next = gap; next < count; next++) {
      let level = levels[next];
      var place = next;
      for (; place >= gap; place -= gap) {
        let other = levels[place - gap];
        if (other.key < level.key || (other.key == level.key && other.bin < level.bin)) { break; }
        levels[place] = other;
      }
      levels[place] = level;
    }
  }
}

fn searchCategory(feature: Feature) {
  var levels: array<Level, 256>;
  for (var order = 0u; order < orderCount(); order++) {
    prepareOrder(order);
    var count = 0u;
    for (var bin = nextBin(0u, feature.slots); bin < feature.slots; bin = nextBin(bin + 1u, feature.slots)) {
      levels[count] = Level(orderKey(bin), bin);
      count++;
    }
    sortLevels(&levels, count);
    left = array<Wide, CHANNELS>();
    var leftSet = BinSet();
    for (var place = 0u; place + 1u < count; place++) {
      let bin = levels[place].bin;
      moveLeft(bin);
      leftSet[bin / 32u] |= bitOf(bin);
      if (improves()) { best.leftSet = leftSet; }
    }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  // Neighbouring threads take the same feature of different nodes, so their loops are alike.
  let nodeCount = batch.end - batch.first;
  let place = id.x / nodeCount;
  if (place >= job.featuresPerNode) { return; }
  let index = batch.first + id.x % nodeCount;
  let pair = (index - batch.first) * job.featuresPerNode + place;
  let node = &nodes[index];
  let feature = features[nodeFeatures[pair]];
  sumsAt = (slotsAt(batch, index) + place * job.slots) * CHANNELS;

  if (node.depth > 0u) {
    total = node.total;
  } else {
    for (var bin = 0u; bin < feature.slots; bin++) { moveLeft(bin); }
    total = left;
  }

  if (node.depth < job.maxDepth && total[COUNT].x > 0u) {
    let leastGain = prepareGain(scalesFor(largest[node.tree % job.outputs]));
    if (feature.categorical == 1u) { searchCategory(feature); } else { searchNumber(feature); }
    // A gain that equals the least one must not lose by rounding.
    if (beats(leastGain, best.gain)) { best.gain = 0.0; }
  }
  candidates[pair] = best;
}
