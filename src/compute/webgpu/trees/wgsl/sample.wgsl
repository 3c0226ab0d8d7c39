// Lists the rows that each root draws. A workgroup takes CHUNK_ROWS rows (x) of one tree (y).

@group(0) @binding(1) var<uniform> shard: Shard;
@group(0) @binding(2) var<storage> thresholds: array<u32>;
@group(0) @binding(3) var<storage> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(5) var<storage, read_write> entries: array<u32>;

var<workgroup> cursor: atomic<u32>;

fn repeatsOf(key: u32, row: u32) -> u32 {
  if (job.thresholdCount == NONE) { return 1u; }
  let word = draw(key, shard.firstRow + row);
  var repeats = 0u;
  while (repeats < job.thresholdCount && thresholds[repeats] <= word) { repeats++; }
  return repeats;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let key = draw(job.rowStream, nodes[group.y].tree / job.outputs);
  let first = group.x * CHUNK_ROWS + thread;
  let end = min((group.x + 1u) * CHUNK_ROWS, shard.fitted);
  var drawn = 0u;
  for (var row = first; row < end; row += THREADS) { drawn += min(repeatsOf(key, row), 1u); }
  atomicAdd(&cursor, drawn);
  workgroupBarrier();
  if (thread == 0u) {
    let range = &ranges[group.y * job.shardCount + shard.index];
    atomicStore(&cursor, range.start + atomicAdd(&range.count, atomicLoad(&cursor)));
  }
  workgroupBarrier();
  for (var row = first; row < end; row += THREADS) {
    let repeats = repeatsOf(key, row);
    if (repeats > 0u) { entries[atomicAdd(&cursor, 1u)] = (repeats << ROW_BITS) | row; }
  }
}
