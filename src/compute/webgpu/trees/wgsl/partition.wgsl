// Moves one chunk of a node's rows to the other half of the index: left rows fill its range from the start, and
// right rows from the end. Their order varies from run to run, which integer sums do not notice.

@group(0) @binding(1) var<uniform> shard: Shard;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage> chunks: array<Chunk>;
@group(0) @binding(4) var<storage> bins: array<u32>;
@group(0) @binding(5) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(6) var<storage, read_write> entries: array<u32>;

var<workgroup> cursors: array<atomic<u32>, 2>;

// A thread remembers the sides of its rows in the bits of one word.
const_assert CHUNK_ROWS <= 32u * THREADS;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let chunk = chunks[shard.index * job.chunkCapacity + group.y];
  var sides = 0u;
  var seen = 0u;
  for (var member = thread; member < chunk.count; member += THREADS) {
    sides |= sideOf(chunk.node, rowOf(entries[chunk.start + member])) << seen;
    seen++;
  }
  if (seen > 0u) {
    atomicAdd(&cursors[0], seen - countOneBits(sides));
    atomicAdd(&cursors[1], countOneBits(sides));
  }
  workgroupBarrier();
  if (thread < 2u) {
    let range = &ranges[chunk.node * job.shardCount + shard.index];
    let count = atomicLoad(&cursors[thread]);
    let before = atomicAdd(&range.moved[thread], count);
    let offset = select(before, atomicLoad(&range.count) - before - count, thread == 1u);
    atomicStore(&cursors[thread], otherHalf(range.start) + offset);
  }
  workgroupBarrier();
  for (var member = thread; member < chunk.count; member += THREADS) {
    entries[atomicAdd(&cursors[sides & 1u], 1u)] = entries[chunk.start + member];
    sides >>= 1u;
  }
}
