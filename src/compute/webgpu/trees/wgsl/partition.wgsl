// Moves one chunk of a node's rows to the other half of the index: left rows fill its range from the start, and
// right rows from the end. Their order varies from run to run, which integer sums do not notice.

@group(0) @binding(0) var<uniform> shard: Shard;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> nodes: array<Node>;
@group(0) @binding(3) var<storage> chunkCounts: array<u32>;
@group(0) @binding(4) var<storage> chunks: array<Chunk>;
@group(0) @binding(5) var<storage> bins: array<u32>;
@group(0) @binding(6) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(7) var<storage, read_write> entries: array<u32>;

var<workgroup> counts: array<atomic<u32>, 2>;
var<workgroup> cursors: array<atomic<u32>, 2>;

// A thread remembers the sides of its rows in the bits of one word.
const_assert CHUNK_ROWS <= 32u * THREADS;

fn moveRows(chunk: Chunk, thread: u32) {
  job = jobs[nodes[chunk.node].job];
  var sides = 0u;
  var seen = 0u;
  for (var member = thread; member < chunk.count; member += THREADS) {
    sides |= sideOf(chunk.node, rowOf(entries[chunk.start + member])) << seen;
    seen++;
  }
  if (seen > 0u) {
    atomicAdd(&counts[0], seen - countOneBits(sides));
    atomicAdd(&counts[1], countOneBits(sides));
  }
  workgroupBarrier();
  if (thread < 2u) {
    let range = &ranges[rangeAt(batch, chunk.node, shard.index)];
    let count = atomicExchange(&counts[thread], 0u);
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

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  for (var item = worker.group.x; item < chunkCounts[2u * shard.index + TO_MOVE]; item += worker.groups.x) {
    moveRows(chunks[shard.index * sizes.chunkCapacity + item], thread);
  }
}
