// Cuts a node's rows in one shard into the chunks of a coming dispatch, by a workgroup.

@group(0) @binding(10) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(11) var<storage, read_write> chunkCounts: array<atomic<u32>>;
@group(0) @binding(12) var<storage, read_write> chunks: array<Chunk>;

fn listChunks(rows: Chunk, shard: u32, purpose: u32, chunkRows: u32, thread: u32) {
  let needed = (rows.count + chunkRows - 1u) / chunkRows;
  var before = 0u;
  if (thread == 0u) { before = atomicAdd(&chunkCounts[2u * shard + purpose], needed); }
  let first = shard * sizes.chunkCapacity + announce(before, thread);
  for (var chunk = thread; chunk < needed; chunk += THREADS) {
    let done = chunk * chunkRows;
    chunks[first + chunk] = Chunk(rows.node, rows.start + done, min(chunkRows, rows.count - done));
  }
}
