// Sums the weights of the rows whose residuals have their leaf's digits so far, by the digit at `shift`. A workgroup
// takes CHUNK_ROWS rows (x) of one tree (y). The trees are grown, so the row index is free to hold each row's leaf.

@group(0) @binding(0) var<uniform> shard: Shard;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<uniform> shift: u32;
@group(0) @binding(3) var<storage> nodes: array<Node>;
@group(0) @binding(4) var<storage> bins: array<u32>;
@group(0) @binding(5) var<storage> scores: array<f32>;
@group(0) @binding(6) var<storage> addends: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> entries: array<u32>;

// With the row's repeats above it, as in an entry of the index. 0 for a row that was not drawn.
fn leafOf(root: u32, row: u32) -> u32 {
  let repeats = repeatsOf(nodes[root].job, rowKeyOf(nodes[root].tree), row);
  var leaf = 0u;
  for (var node = select(root, NONE, repeats == 0u); node != NONE;) {
    let side = sideOf(node, row) * nodes[node].isSplit;
    leaf = selectionAt(node, side);
    node = nodes[node].children[side];
  }
  return (repeats << ROW_BITS) | leaf;
}

fn add(leaf: u32, digit: u32, weight: u32) {
  let before = atomicAdd(&selections[leaf].tallies[2u * digit], weight);
  if (before + weight < before) { atomicAdd(&selections[leaf].tallies[2u * digit + 1u], 1u); }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let root = batch.firstRoot + group.y;
  job = jobs[nodes[root].job];
  if (nodes[root].tree >= job.treeCount) { return; }
  let end = min((group.x + 1u) * CHUNK_ROWS, rowsIn(shard, job.fitCount));
  for (var row = group.x * CHUNK_ROWS + thread; row < end; row += THREADS) {
    let at = group.y * sizes.shardRows + row;
    if (shift == FIRST_SHIFT) { entries[at] = leafOf(root, row); }
    let repeats = entries[at] >> ROW_BITS;
    if (repeats == 0u) { continue; }
    let leaf = rowOf(entries[at]);
    let digit = (keyOf(-scores[at]) ^ select(selections[leaf].key, 0u, shift == FIRST_SHIFT)) >> shift;
    if (digit < 16u) { add(leaf, digit, repeats * addends[at].y); }
  }
}
