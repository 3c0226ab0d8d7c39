// Makes the root of one tree (x) of one job (y), with no rows yet, and draws the tree's features.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> nodes: array<Node>;
@group(0) @binding(2) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(3) var<storage, read_write> largest: array<vec2u>;
@group(0) @binding(4) var<storage, read_write> treeFeatures: array<u32>;

// A forest's labels arrive quantised, and these "largest gradients" make the scales 1.
const ALREADY_SCALED = vec2f(f32(1u << (VALUE_BITS - 1u)), f32(1u << (WEIGHT_BITS - 1u)));

var<private> root: u32;

fn keep(feature: u32, position: u32) {
  treeFeatures[root * sizes.mostPerTree + position] = feature;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let own = jobs[group.y];
  if (group.x >= own.batchTrees) { return; }
  root = own.firstRoot + group.x;
  let tree = batch.treeBatchesDone * own.batchTrees + group.x;
  if (own.featuresPerTree < own.featureCount) {
    drawSubset(draw(own.treeStream, tree), own.featureCount, own.featuresPerTree, thread);
  }
  for (var shard = thread; shard < sizes.shardCount; shard += THREADS) {
    let range = &ranges[root * sizes.shardCount + shard];
    range.start = root * sizes.shardRows;
    atomicStore(&range.count, 0u);
  }
  if (thread > 0u) { return; }
  let bits = select(bitcast<vec2u>(ALREADY_SCALED), largest[root], sizes.isBoosted == 1u);
  largest[root] = vec2u();
  let node = &nodes[batch.firstRoot + root];
  node.job = group.y;
  node.tree = tree;
  node.depth = 0u;
  node.key = draw(own.nodeStream, tree);
  node.smaller = NONE;
  node.largest = array(bits.x, bits.y);
  let scales = scalesFor(array(bits.x, bits.y));
  let most = select(NO_BOUND, own.mostStep * (scales.x / scales.y), own.mostStep > 0.0);
  node.bounds = array(-most, most);
}
