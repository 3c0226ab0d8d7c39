// Empties one tile of a node's histogram. The workgroup with its first tile also draws its features and lists its rows.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage> nodes: array<Node>;
@group(0) @binding(2) var<storage> treeFeatures: array<u32>;
@group(0) @binding(3) var<storage, read_write> nodeFeatures: array<u32>;
@group(0) @binding(4) var<storage, read_write> histograms: array<Wide>;

var<private> treeFeaturesAt: u32;
var<private> nodeFeaturesAt: u32;

fn keep(place: u32, position: u32) {
  var feature = place;
  if (treeFeaturesAt != NONE) { feature = treeFeatures[treeFeaturesAt + place]; }
  nodeFeatures[nodeFeaturesAt + position] = feature;
}

// A child's rows are where its parent's were moved to.
fn openRange(index: u32, shard: u32, thread: u32) -> Chunk {
  let node = &nodes[index];
  let range = &ranges[rangeAt(batch, index, shard)];
  if (thread == 0u) {
    atomicStore(&range.moved[0], 0u);
    atomicStore(&range.moved[1], 0u);
  }
  if (node.depth == 0u) { return Chunk(index, range.start, atomicLoad(&range.count)); }
  let whole = &ranges[rangeAt(batch, node.parent, shard)];
  let start = otherHalf(whole.start) + node.side * atomicLoad(&whole.moved[0]);
  let count = atomicLoad(&whole.moved[node.side]);
  if (thread == 0u) {
    range.start = start;
    atomicStore(&range.count, count);
  }
  return Chunk(index, start, count);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  let nodeCount = batch.end - batch.first;
  for (var item = worker.group.x; item < nodeCount * sizes.tileCount; item += worker.groups.x) {
    let index = batch.first + item % nodeCount;
    let node = &nodes[index];
    let own = jobs[node.job];
    let isSummed = !isSubtracted(batch, node.parent, node.smaller);
    if (item < nodeCount) {
      let root = own.firstRoot + node.tree % own.batchTrees;
      treeFeaturesAt = select(NONE, root * sizes.mostPerTree, own.featuresPerTree < own.featureCount);
      nodeFeaturesAt = item * sizes.mostPerNode;
      drawSubset(node.key, own.featuresPerTree, own.featuresPerNode, thread);
      for (var shard = 0u; shard < sizes.shardCount; shard++) {
        let rows = openRange(index, shard, thread);
        if (isSummed) { listChunks(rows, shard, TO_SUM, sizes.histogramRows, thread); }
      }
    }
    if (isSummed) {
      let sums = (slotsAt(batch, index) + binsOfTile(item / nodeCount, own.featuresPerNode)) * CHANNELS;
      for (var sum = sums.x + thread; sum < sums.y; sum += THREADS) { histograms[sum] = Wide(); }
    }
  }
}
