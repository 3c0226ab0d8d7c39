// Draws a node's (x) features and empties one tile (y) of its histogram.

@group(0) @binding(1) var<storage> batch: Batch;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage, read_write> nodeFeatures: array<u32>;
@group(0) @binding(4) var<storage, read_write> histograms: array<Wide>;

// One step of `drawFeatures` in sampling.ts.
fn isDrawn(key: u32, place: u32, candidates: u32, stillWanted: u32) -> bool {
  return draw(key, 2u + place) % (candidates - place) < stillWanted;
}

fn drawFeatures(tree: u32, nodeKey: u32, first: u32) {
  let treeKey = draw(job.treeStream, tree);
  var inTree = 0u;
  var inNode = 0u;
  for (var feature = 0u; feature < job.featureCount && inNode < job.featuresPerNode; feature++) {
    if (!isDrawn(treeKey, feature, job.featureCount, job.featuresPerTree - inTree)) { continue; }
    if (isDrawn(nodeKey, inTree, job.featuresPerTree, job.featuresPerNode - inNode)) {
      nodeFeatures[first + inNode] = feature;
      inNode++;
    }
    inTree++;
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let node = &nodes[batch.first + group.x];
  if (thread + group.y == 0u) { drawFeatures(node.tree, node.key, group.x * job.featuresPerNode); }
  if (isSubtracted(batch, node.parent, node.smaller)) { return; }
  let first = slotsAt(batch, batch.first + group.x) * CHANNELS;
  let sums = binsOfTile(group.y) * CHANNELS;
  for (var sum = sums.x + thread; sum < sums.y; sum += THREADS) { histograms[first + sum] = Wide(); }
}
