// Cuts a node's rows in one shard into the chunks of a coming dispatch.

@group(0) @binding(1) var<storage, read_write> ranges: array<Range>;
@group(0) @binding(2) var<storage, read_write> launches: array<Launch>;
@group(0) @binding(3) var<storage, read_write> chunks: array<Chunk>;

fn listChunks(node: u32, shard: u32, launch: u32, chunkRows: u32) {
  let range = &ranges[node * job.shardCount + shard];
  let count = atomicLoad(&range.count);
  let needed = (count + chunkRows - 1u) / chunkRows;
  let first = shard * job.chunkCapacity + atomicAdd(&launches[launch + shard * SHARD_LAUNCHES].y, needed);
  for (var chunk = 0u; chunk < needed; chunk++) {
    let done = chunk * chunkRows;
    chunks[first + chunk] = Chunk(node, range.start + done, min(chunkRows, count - done));
  }
}
