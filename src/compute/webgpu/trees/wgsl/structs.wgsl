// What the kernels share. kernels.ts puts the upper-case constants in front, and structs.ts reads the fields
// of these structs by name.

// The last channel of a bin counts its rows.
const COUNT = CHANNELS - 1u;

// Far above any mean of quantised values.
const NO_BOUND = 1e30;

// What the jobs of a group have in common.
struct Sizes {
  jobCount: u32,
  // Trees in a tree batch, of all jobs.
  rootCount: u32,
  // Tree batches in a stretch.
  stretchLength: u32,
  isBoosted: u32,
  // Of any job. They are the pitch of the lists of features, and of the histograms. A tree with every feature has no list.
  mostPerTree: u32,
  mostPerNode: u32,
  // Bins a feature in a node's histogram.
  slots: u32,
  shardCount: u32,
  shardRows: u32,
  // For one tree batch.
  nodeCapacity: u32,
  batchNodes: u32,
  chunkCapacity: u32,
  histogramRows: u32,
  tileBins: u32,
  tileCount: u32,
  // Sums of losses for each job and round.
  lossCount: u32,
}

// An array of uniforms needs a multiple of four words.
struct Job {
  // Early stopping lowers it.
  treeCount: u32,
  // Its share of a tree batch, and where that starts.
  batchTrees: u32,
  firstRoot: u32,
  // Where its parts of the buffers start.
  firstFeature: u32,
  firstBinWord: u32,
  firstLabel: u32,
  firstAddend: u32,
  fitCount: u32,
  scoredCount: u32,
  // Sets of gradients: tree t sums set t mod outputs.
  outputs: u32,
  rowStream: u32,
  nodeStream: u32,
  treeStream: u32,
  thresholdCount: u32,
  featureCount: u32,
  featuresPerTree: u32,
  featuresPerNode: u32,
  rowWords: u32,
  maxDepth: u32,
  minRows: u32,
  // 1 when scores are residuals.
  hasResiduals: u32,
  entropy: u32,
  // The whole-number weight that every row has, or 0 when they differ.
  evenWeight: u32,
  // 1 when values were weighted before their weights were rounded.
  roundedWeights: u32,
  // 1 when `minGain` is for each unit of the node's weight.
  gainPerWeight: u32,
  minGain: f32,
  l2: f32,
  minChildWeight: f32,
  categorySmoothing: f32,
  firstStepSize: f32,
  stepSize: f32,
  // What 1 in the labels' unit is in the scores'.
  scoreUnit: f32,
  lossParameter: f32,
  // The most that G / (H + l2) may be, either way, or 0.
  mostStep: f32,
  // Of 2 ** LEVEL_BITS.
  quantileLevel: u32,
  padding: u32,
}

@group(0) @binding(20) var<uniform> sizes: Sizes;
@group(0) @binding(21) var<uniform> jobs: array<Job, MOST_JOBS>;

// The one that the workgroup is busy with. What decides whether a barrier is reached must be read from `jobs`.
var<private> job: Job;

// Consecutive rows with buffers of their own. The fitted rows come first, then the evaluation ones.
struct Shard {
  index: u32,
  firstRow: u32,
  firstLoss: u32,
}

// Where scores are residuals, `label` is the row's first one. For a deviance it is a logarithm.
struct Target {
  label: f32,
  weight: f32,
}

struct Feature {
  valueBins: u32,
  slots: u32,
  categorical: u32,
  // 1 where the means G / (H + l2) must rise with it, and −1 where they must fall.
  direction: f32,
}

// The nodes from `first` to before `end` are being searched.
struct Batch {
  first: u32,
  end: u32,
  previousFirst: u32,
  // Batches take turns at the two halves of the histogram buffer.
  half: u32,
  treeBatchesDone: u32,
  // Of this tree batch, and of the one before.
  firstRoot: u32,
  previousRoot: u32,
}

// Bit b is set where bin b goes left.
alias BinSet = array<u32, 8>;

// A tree batch's roots come first. A child that is known to be a leaf gets no Node.
struct Node {
  job: u32,
  tree: u32,
  depth: u32,
  key: u32,
  parent: u32,
  side: u32,
  // The sibling, where it has fewer rows and is searched too, over the parent's features.
  smaller: u32,
  // The bits of the tree's largest gradient and Hessian.
  largest: array<u32, 2>,
  isSplit: u32,
  feature: u32,
  split: u32,
  missingLeft: u32,
  // That of the feature, or 0 in a leaf.
  direction: f32,
  // Of its mean, and of all below it.
  bounds: array<f32, 2>,
  children: array<u32, 2>,
  // What boosting adds to the score on each side.
  steps: array<f32, 2>,
  leftSet: BinSet,
  total: array<Wide, CHANNELS>,
  left: array<Wide, CHANNELS>,
}

// The search for the quantile of the residuals on one side of a node.
struct Selection {
  // Its digits so far.
  key: u32,
  // The weight to pass among the keys that start with them, times 2 ** LEVEL_BITS.
  wanted: array<u32, 2>,
  // At a monotone split: the key of the side's highest quantile × its `lownessOf`.
  reach: atomic<u32>,
  // A Wide for each value of the next digit.
  tallies: array<atomic<u32>, 32>,
}

// The best split of one node on one feature.
struct Candidate {
  gain: f32,
  feature: u32,
  // Of a number.
  split: u32,
  missingLeft: u32,
  // Of a category.
  leftSet: BinSet,
}

// A node's part of one shard's row index, and how many of its rows have gone each way.
struct Range {
  start: u32,
  count: atomic<u32>,
  moved: array<atomic<u32>, 2>,
}

// The part of a range that one workgroup takes.
struct Chunk {
  node: u32,
  start: u32,
  count: u32,
}

// A shard has a count of the chunks that are listed for each purpose.
const TO_SUM = 0u;
const TO_MOVE = 1u;

// The host knows only a bound on the work. So its workgroups stride over the items, of which the device has the count.
struct Worker {
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
}

fn slotsAt(batch: Batch, node: u32) -> u32 {
  let half = select(1u - batch.half, batch.half, node >= batch.first);
  let first = select(batch.previousFirst, batch.first, node >= batch.first);
  return (half * sizes.batchNodes + node - first) * sizes.mostPerNode * sizes.slots;
}

fn rangeAt(batch: Batch, node: u32, shard: u32) -> u32 {
  return (node - batch.firstRoot) * sizes.shardCount + shard;
}

// The tile's first bin in the histogram of a node with this many features, and the bin after its last.
fn binsOfTile(tile: u32, featureCount: u32) -> vec2u {
  return min(vec2u(tile, tile + 1u) * sizes.tileBins, vec2u(featureCount * sizes.slots));
}

// Whether a node's histogram is its parent's less its sibling's: both must be at hand.
fn isSubtracted(batch: Batch, parent: u32, smaller: u32) -> bool {
  return smaller >= batch.first && smaller < batch.end && parent >= batch.previousFirst;
}

// How many of a job's first `count` rows are in the shard.
fn rowsIn(shard: Shard, count: u32) -> u32 {
  return min(count - min(count, shard.firstRow), sizes.shardRows);
}

// The row index has two halves, and each level of a tree moves its rows to the other.
fn otherHalf(place: u32) -> u32 {
  let size = sizes.rootCount * sizes.shardRows;
  return select(place + size, place - size, place >= size);
}

// An entry of the row index has the row's repeats above its number within the shard.
fn rowOf(entry: u32) -> u32 {
  return entry & ((1u << ROW_BITS) - 1u);
}

fn bitOf(bin: u32) -> u32 {
  return 1u << (bin % 32u);
}

// `scaleFor` of quantise.ts, for a gradient and a Hessian given as the bits of floats.
fn scalesFor(largest: array<u32, 2>) -> vec2f {
  let exponents = vec2u(largest[0], largest[1]) >> vec2u(23u);
  return bitcast<vec2f>((vec2u(VALUE_BITS, WEIGHT_BITS) + 253u - exponents) << vec2u(23u));
}

// Gains this close are a tie that rounding has broken.
fn beats(gain: f32, best: f32) -> bool {
  return gain > best * 1.000001;
}
