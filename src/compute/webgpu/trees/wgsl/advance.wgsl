// Takes the next batch of nodes off the queue. It may be empty.

@group(0) @binding(0) var<storage, read_write> batch: Batch;
@group(0) @binding(1) var<storage> queued: u32;
@group(0) @binding(2) var<storage, read_write> chunkCounts: array<u32>;

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32) {
  for (var list = thread; list < 2u * sizes.shardCount; list += THREADS) { chunkCounts[list] = 0u; }
  if (thread > 0u) { return; }
  batch.previousFirst = batch.first;
  batch.first = batch.end;
  // After an overflow, the queue has gaps.
  if (queued <= batch.firstRoot + sizes.nodeCapacity) { batch.end = min(batch.first + sizes.batchNodes, queued); }
  batch.half = 1u - batch.half;
}
