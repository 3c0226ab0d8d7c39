// Sets each leaf's step from its quantile, as `settleLeaves` of trees/constraints.ts does. A thread takes one side of a node.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read_write> nodes: array<Node>;

// The highest quantile on a split's low side, or the lowest on its high side.
fn reachOf(node: u32, side: u32) -> f32 {
  return lownessOf(node, side) * valueOf(atomicLoad(&selections[selectionAt(node, side)].reach));
}

fn inOrder(first: u32, firstSide: u32) -> f32 {
  var value = valueOf(selections[selectionAt(first, firstSide)].key);
  for (var at = vec2u(first, firstSide); ; at = vec2u(nodes[at.x].parent, nodes[at.x].side)) {
    let lowness = lownessOf(at.x, at.y);
    if (lowness != 0.0) {
      let reaches = vec2f(reachOf(at.x, 0u), reachOf(at.x, 1u));
      let middle = min(max(0.0, min(reaches.x, reaches.y)), max(reaches.x, reaches.y));
      value = select(max(value, middle), min(value, middle), lowness > 0.0);
    }
    if (nodes[at.x].depth == 0u) { break; }
  }
  return value;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  for (var item = worker.group.x * THREADS + thread; item < 2u * (batch.end - batch.firstRoot); item += worker.groups.x * THREADS) {
    let node = batch.firstRoot + item / 2u;
    if (!isLeaf(node, item % 2u)) { continue; }
    let amount = jobs[nodes[node].job].stepSize * inOrder(node, item % 2u);
    nodes[node].steps[item % 2u] = amount;
    if (nodes[node].isSplit == 0u) { nodes[node].steps[1] = amount; }
  }
}
