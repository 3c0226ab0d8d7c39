// Gives a node its best candidate, and works out the exact sums that go left. A thread a node.

@group(0) @binding(1) var<storage> batch: Batch;
@group(0) @binding(2) var<storage> nodeFeatures: array<u32>;
@group(0) @binding(3) var<storage> features: array<Feature>;
@group(0) @binding(4) var<storage> histograms: array<Wide>;
@group(0) @binding(5) var<storage> candidates: array<Candidate>;
@group(0) @binding(6) var<storage, read_write> nodes: array<Node>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = batch.first + id.x;
  if (index >= batch.end) { return; }
  let first = id.x * job.featuresPerNode;
  var place = 0u;
  for (var other = 1u; other < job.featuresPerNode; other++) {
    if (beats(candidates[first + other].gain, candidates[first + place].gain)) { place = other; }
  }
  var best = candidates[first + place];
  let feature = features[nodeFeatures[first + place]];
  let sumsAt = (slotsAt(batch, index) + place * job.slots) * CHANNELS;

  var total: array<Wide, CHANNELS>;
  var left: array<Wide, CHANNELS>;
  var empty: BinSet;
  for (var bin = 0u; bin < feature.slots; bin++) {
    if (histograms[sumsAt + bin * CHANNELS + COUNT].x == 0u) {
      empty[bin / 32u] |= bitOf(bin);
      continue;
    }
    let goesLeft = (best.leftSet[bin / 32u] & bitOf(bin)) != 0u;
    for (var channel = 0u; channel < CHANNELS; channel++) {
      let sum = histograms[sumsAt + bin * CHANNELS + channel];
      total[channel] = plus(total[channel], sum);
      if (goesLeft) { left[channel] = plus(left[channel], sum); }
    }
  }

  let missing = feature.valueBins;
  var missingLeft = left[COUNT].x >= total[COUNT].x - left[COUNT].x;
  if (missing < feature.slots) {
    if ((empty[missing / 32u] & bitOf(missing)) == 0u) {
      missingLeft = (best.leftSet[missing / 32u] & bitOf(missing)) != 0u;
    }
    if (missingLeft) { best.leftSet[missing / 32u] |= bitOf(missing); }
  }
  if (missingLeft && feature.categorical == 1u) {
    for (var word = 0u; word < 8u; word++) { best.leftSet[word] |= empty[word]; }
  }

  let node = &nodes[index];
  node.isSplit = u32(best.gain > 0.0);
  node.feature = nodeFeatures[first + place];
  node.split = best.split;
  node.missingLeft = u32(missingLeft);
  node.leftSet = best.leftSet;
  node.total = total;
  node.left = left;
}
