// Finds the best split of one node on one feature. The workgroup puts the bins in order, and each thread tries the
// cuts in a run of them, starting from the sums of the runs before it.
// A gain-*.wgsl file supplies prepareGain, gainOfLeft, orderCount, prepareOrder and orderKey.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> nodes: array<Node>;
@group(0) @binding(2) var<storage> nodeFeatures: array<u32>;
@group(0) @binding(3) var<storage> features: array<Feature>;
@group(0) @binding(4) var<storage, read_write> histograms: array<Wide>;
@group(0) @binding(5) var<storage, read_write> candidates: array<Candidate>;

const MOST_BINS = 256u;
const LONGEST_RUN = MOST_BINS / THREADS;
// Puts bins with no rows last.
const LAST_KEY = 3e38;

// Of a category: each bin's key, and the bins in the order of their keys.
var<workgroup> keys: array<f32, MOST_BINS>;
var<workgroup> sorted: array<u32, MOST_BINS>;

var<private> sumsAt: u32;
var<private> isSorted: bool;
// Those of the node and of the feature.
var<private> bounds: vec2f;
var<private> direction: f32;
var<private> total: array<Wide, CHANNELS>;
var<private> left: array<Wide, CHANNELS>;
// Of the cut after each bin of the thread's run, with missing values on the right and on the left.
var<private> gains: array<vec2f, LONGEST_RUN>;

fn sumOf(bin: u32, channel: u32) -> Wide {
  return histograms[sumsAt + bin * CHANNELS + channel];
}

fn hasRows(bin: u32) -> bool {
  return sumOf(bin, COUNT).x != 0u;
}

fn binAt(place: u32) -> u32 {
  if (isSorted) { return sorted[place]; }
  return place;
}

fn isBefore(bin: u32, other: u32) -> bool {
  return keys[bin] < keys[other] || (keys[bin] == keys[other] && bin < other);
}

// A bitonic sort.
fn sortLevels(slots: u32, thread: u32) {
  let size = 2u << firstLeadingBit(slots - 1u);
  for (var bin = thread; bin < size; bin += THREADS) {
    sorted[bin] = bin;
    keys[bin] = LAST_KEY;
    if (bin < slots && hasRows(bin)) { keys[bin] = orderKey(bin); }
  }
  workgroupBarrier();
  for (var span = 2u; span <= size; span *= 2u) {
    for (var gap = span / 2u; gap > 0u; gap /= 2u) {
      for (var pair = thread; pair < size / 2u; pair += THREADS) {
        let low = 2u * pair - (pair & (gap - 1u));
        let both = vec2u(sorted[low], sorted[low + gap]);
        if (isBefore(both.y, both.x) == ((low & span) == 0u)) {
          sorted[low] = both.y;
          sorted[low + gap] = both.x;
        }
      }
      workgroupBarrier();
    }
  }
  isSorted = true;
}

// Sets `total`, and `left` to the sums of the runs before this one.
fn sumRuns(run: vec2u, thread: u32) {
  for (var channel = 0u; channel < CHANNELS; channel++) {
    var own = Wide();
    for (var place = run.x; place < run.y; place++) { own = plus(own, sumOf(binAt(place), channel)); }
    let sums = scan(own, thread);
    left[channel] = sums.before;
    total[channel] = sums.total;
  }
}

fn moveBin(bin: u32, toLeft: bool) {
  for (var channel = 0u; channel < CHANNELS; channel++) {
    let sum = sumOf(bin, channel);
    left[channel] = select(minus(left[channel], sum), plus(left[channel], sum), toLeft);
  }
}

// Fills `gains`, and returns the highest of them.
fn tryCuts(run: vec2u, feature: Feature) -> f32 {
  let missing = select(feature.valueBins, NONE, isSorted);
  let ways = 1u + u32(missing < feature.slots && hasRows(missing));
  var highest = 0.0;
  for (var place = run.x; place < run.y; place++) {
    var found = vec2f();
    let bin = binAt(place);
    if (bin != missing && hasRows(bin)) {
      for (var way = 0u; way < ways; way++) {
        moveBin(select(bin, missing, way == 1u), true);
        if (min(left[COUNT].x, total[COUNT].x - left[COUNT].x) < job.minRows) { continue; }
        let gain = gainOfLeft();
        if (gain > 0.0) { found = select(vec2f(gain, 0.0), vec2f(found.x, gain), way == 1u); }
      }
      if (ways == 2u) { moveBin(missing, false); }
    }
    gains[place - run.x] = found;
    highest = max(highest, max(found.x, found.y));
  }
  return highest;
}

// The first cut of the run that ties with the highest gain: its place, plus MOST_BINS where missing values go left.
fn firstTie(run: vec2u, highest: f32) -> u32 {
  var first = NONE;
  for (var place = run.x; place < run.y; place++) {
    let found = gains[place - run.x];
    if (!beats(highest, found.x)) { first = min(first, place); }
    if (!beats(highest, found.y)) { first = min(first, place + MOST_BINS); }
  }
  return first;
}

fn keepLeftSet(pair: u32, slots: u32, last: u32, thread: u32) {
  for (var word = thread; word < 8u; word += THREADS) {
    var bits = 0u;
    for (var bin = 32u * word; bin < min(slots, 32u * word + 32u); bin++) {
      if (!isBefore(last, bin)) { bits |= bitOf(bin); }
    }
    candidates[pair].leftSet[word] = bits;
  }
}

fn search(index: u32, place: u32, thread: u32) {
  let node = &nodes[index];
  let pair = (index - batch.first) * sizes.mostPerNode + place;
  let feature = features[jobs[node.job].firstFeature + nodeFeatures[pair]];
  let run = runOf(feature.slots, thread);
  job = jobs[node.job];
  sumsAt = (slotsAt(batch, index) + place * sizes.slots) * CHANNELS;
  isSorted = false;
  bounds = vec2f(node.bounds[0], node.bounds[1]);
  direction = feature.direction;

  if (isSubtracted(batch, node.parent, node.smaller)) {
    let others = (vec2u(slotsAt(batch, node.parent), slotsAt(batch, node.smaller)) + place * sizes.slots) * CHANNELS;
    for (var sum = thread; sum < feature.slots * CHANNELS; sum += THREADS) {
      histograms[sumsAt + sum] = minus(histograms[others.x + sum], histograms[others.y + sum]);
    }
    storageBarrier();
  }
  sumRuns(run, thread);
  let leastGain = prepareGain(scalesFor(node.largest));

  var best = 0.0;
  var bestCut = 0u;
  for (var order = 0u; order < select(1u, orderCount(), feature.categorical == 1u); order++) {
    if (feature.categorical == 1u) {
      prepareOrder(order);
      workgroupBarrier();
      sortLevels(feature.slots, thread);
      sumRuns(run, thread);
    }
    let highest = highestGain(tryCuts(run, feature), thread);
    let cut = leastOf(firstTie(run, highest), thread);
    if (beats(highest, best)) {
      best = highest;
      bestCut = cut;
      if (isSorted) { keepLeftSet(pair, feature.slots, sorted[cut], thread); }
    }
  }
  if (thread == 0u) {
    // A gain that equals the least one must not lose by rounding.
    candidates[pair].gain = select(best, 0.0, node.depth >= job.maxDepth || beats(leastGain, best));
    candidates[pair].feature = nodeFeatures[pair];
    candidates[pair].split = bestCut % MOST_BINS;
    candidates[pair].missingLeft = bestCut / MOST_BINS;
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  for (var item = worker.group.x; item < (batch.end - batch.first) * sizes.mostPerNode; item += worker.groups.x) {
    let index = batch.first + item / sizes.mostPerNode;
    let place = item % sizes.mostPerNode;
    if (place < jobs[nodes[index].job].featuresPerNode) { search(index, place, thread); }
  }
}
