// Gives a node its best candidate, works out the exact sums that go left, and lists the rows to be moved to its children.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> features: array<Feature>;
@group(0) @binding(2) var<storage> histograms: array<Wide>;
@group(0) @binding(3) var<storage> candidates: array<Candidate>;
@group(0) @binding(4) var<storage, read_write> nodes: array<Node>;

// The best candidate, its feature, and where that feature's bins are.
var<private> best: u32;
var<private> feature: Feature;
var<private> sumsAt: u32;

fn sumOf(bin: u32, channel: u32) -> Wide {
  return histograms[sumsAt + bin * CHANNELS + channel];
}

fn hasRows(bin: u32) -> bool {
  return sumOf(bin, COUNT).x != 0u;
}

// The first of the node's candidates that ties with the highest gain.
fn bestPlace(first: u32, thread: u32) -> u32 {
  var own = 0.0;
  for (var place = thread; place < job.featuresPerNode; place += THREADS) { own = max(own, candidates[first + place].gain); }
  let highest = highestGain(own, thread);
  var tie = NONE;
  for (var place = thread; place < job.featuresPerNode; place += THREADS) {
    if (!beats(highest, candidates[first + place].gain)) { tie = min(tie, place); }
  }
  return leastOf(tie, thread);
}

fn goesLeft(bin: u32) -> bool {
  if (feature.categorical == 1u) { return (candidates[best].leftSet[bin / 32u] & bitOf(bin)) != 0u; }
  return bin <= candidates[best].split || (bin == feature.valueBins && candidates[best].missingLeft == 1u);
}

// Returns whether the left side has at least as many rows as the right.
fn sumSides(index: u32, thread: u32) -> bool {
  var counts = vec2u();
  for (var channel = 0u; channel < CHANNELS; channel++) {
    var ownTotal = Wide();
    var ownLeft = Wide();
    for (var bin = thread; bin < feature.slots; bin += THREADS) {
      ownTotal = plus(ownTotal, sumOf(bin, channel));
      if (goesLeft(bin)) { ownLeft = plus(ownLeft, sumOf(bin, channel)); }
    }
    let total = scan(ownTotal, thread).total;
    let left = scan(ownLeft, thread).total;
    if (thread == 0u) {
      nodes[index].total[channel] = total;
      nodes[index].left[channel] = left;
    }
    counts = vec2u(left.x, total.x - left.x);
  }
  return counts.x >= counts.y;
}

// The missing bin, and levels with no rows in the node, go the missing way.
fn keepLeftSet(index: u32, missingLeft: bool, thread: u32) {
  for (var word = thread; word < 8u; word += THREADS) {
    var bits = 0u;
    for (var bin = 32u * word; bin < min(feature.slots, 32u * word + 32u); bin++) {
      let isMissing = bin == feature.valueBins || (feature.categorical == 1u && !hasRows(bin));
      if (select(goesLeft(bin), missingLeft, isMissing)) { bits |= bitOf(bin); }
    }
    nodes[index].leftSet[word] = bits;
  }
}

fn choose(index: u32, thread: u32) {
  job = jobs[nodes[index].job];
  let first = (index - batch.first) * sizes.mostPerNode;
  let place = bestPlace(first, thread);
  best = first + place;
  feature = features[job.firstFeature + candidates[best].feature];
  sumsAt = (slotsAt(batch, index) + place * sizes.slots) * CHANNELS;

  var missingLeft = sumSides(index, thread);
  if (feature.valueBins < feature.slots && hasRows(feature.valueBins)) { missingLeft = goesLeft(feature.valueBins); }
  keepLeftSet(index, missingLeft, thread);

  var childCount = 0u;
  if (thread == 0u) {
    let node = &nodes[index];
    node.isSplit = u32(candidates[best].gain > 0.0);
    node.feature = candidates[best].feature;
    node.split = candidates[best].split;
    node.missingLeft = u32(missingLeft);
    node.direction = feature.direction * f32(node.isSplit);
    childCount = queueChildren(index);
  }
  if (announce(childCount, thread) > 0u) {
    for (var shard = 0u; shard < sizes.shardCount; shard++) {
      let range = &ranges[rangeAt(batch, index, shard)];
      listChunks(Chunk(index, range.start, atomicLoad(&range.count)), shard, TO_MOVE, CHUNK_ROWS, thread);
    }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  for (var index = batch.first + worker.group.x; index < batch.end; index += worker.groups.x) { choose(index, thread); }
}
