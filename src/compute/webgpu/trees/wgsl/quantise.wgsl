// Turns CHUNK_ROWS (x) gradients and Hessians of one output (y) from floats into integers, in place.

@group(0) @binding(1) var<uniform> shard: Shard;
@group(0) @binding(2) var<storage> largest: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> addends: array<vec2i>;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let scales = scalesFor(largest[group.y]);
  let end = min((group.x + 1u) * CHUNK_ROWS, shard.fitted);
  for (var row = group.x * CHUNK_ROWS + thread; row < end; row += THREADS) {
    let addend = &addends[group.y * job.shardRows + row];
    let whole = vec2i(round(bitcast<vec2f>(*addend) * scales));
    *addend = vec2i(whole.x, max(whole.y, 1));
  }
}
