// Makes one tile (y) of a node's (x) histogram its parent's less its sibling's, where that applies.

@group(0) @binding(1) var<storage> batch: Batch;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage, read_write> histograms: array<Wide>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let node = &nodes[batch.first + group.x];
  if (!isSubtracted(batch, node.parent, node.smaller)) { return; }
  let own = slotsAt(batch, batch.first + group.x) * CHANNELS;
  let parent = slotsAt(batch, node.parent) * CHANNELS;
  let sibling = slotsAt(batch, node.smaller) * CHANNELS;
  let sums = binsOfTile(group.y) * CHANNELS;
  for (var sum = sums.x + thread; sum < sums.y; sum += THREADS) {
    histograms[own + sum] = minus(histograms[parent + sum], histograms[sibling + sum]);
  }
}
