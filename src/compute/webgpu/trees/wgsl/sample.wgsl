// Lists the rows that each root draws, and turns their gradients and Hessians from floats into integers, in place.
// A workgroup takes CHUNK_ROWS rows (x) of one tree (y). The roots of a job that has ended get no rows.

@group(0) @binding(0) var<uniform> shard: Shard;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(4) var<storage, read_write> entries: array<u32>;
@group(0) @binding(5) var<storage, read_write> addends: array<vec2i>;

var<workgroup> cursor: atomic<u32>;

fn quantise(at: u32, scales: vec2f) {
  let whole = vec2i(round(bitcast<vec2f>(addends[at]) * scales));
  addends[at] = vec2i(whole.x, max(whole.y, 1));
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let root = &nodes[batch.firstRoot + group.y];
  if (root.tree >= jobs[root.job].treeCount) { return; }
  job = jobs[root.job];
  let key = rowKeyOf(root.tree);
  let first = group.x * CHUNK_ROWS + thread;
  let end = min((group.x + 1u) * CHUNK_ROWS, rowsIn(shard, job.fitCount));
  var drawn = 0u;
  for (var row = first; row < end; row += THREADS) { drawn += min(repeatsOf(root.job, key, row), 1u); }
  atomicAdd(&cursor, drawn);
  workgroupBarrier();
  if (thread == 0u) {
    let range = &ranges[group.y * sizes.shardCount + shard.index];
    atomicStore(&cursor, range.start + atomicAdd(&range.count, atomicLoad(&cursor)));
  }
  workgroupBarrier();
  let scales = scalesFor(root.largest);
  for (var row = first; row < end; row += THREADS) {
    let repeats = repeatsOf(root.job, key, row);
    if (repeats == 0u) { continue; }
    entries[atomicAdd(&cursor, 1u)] = (repeats << ROW_BITS) | row;
    if (sizes.isBoosted == 1u) { quantise(group.y * sizes.shardRows + row, scales); }
  }
}
