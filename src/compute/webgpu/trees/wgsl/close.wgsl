// Ends a tree batch, and queues the next one's roots behind its nodes. Stretches take turns at the two halves of the
// node buffer, so that the host can read one, once it knows how long that is, while the next is grown. One thread.

@group(0) @binding(0) var<storage, read_write> batch: Batch;
@group(0) @binding(1) var<storage, read_write> queued: u32;
// Where each tree batch of the stretch ends, or NONE if some of its nodes found no room.
@group(0) @binding(2) var<storage, read_write> ends: array<u32>;

@compute @workgroup_size(1)
fn main() {
  ends[batch.treeBatchesDone % sizes.stretchLength] = select(NONE, batch.end, batch.end == queued);
  let done = batch.treeBatchesDone + 1u;
  let half = (done / sizes.stretchLength) % 2u;
  let first = select(batch.end, half * sizes.stretchLength * sizes.nodeCapacity, done % sizes.stretchLength == 0u);
  batch = Batch(first, first, first, 0u, done, first, batch.firstRoot);
  queued = first + sizes.rootCount;
}
