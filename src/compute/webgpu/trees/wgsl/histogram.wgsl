// Sums one chunk of a node's rows (y) over one tile of its bins (x) in workgroup memory, and adds the tile to the
// node's 64-bit totals. The tiles of a chunk are neighbours in the dispatch, so they share its rows in the cache.

@group(0) @binding(1) var<uniform> shard: Shard;
@group(0) @binding(2) var<storage> batch: Batch;
@group(0) @binding(3) var<storage> nodes: array<Node>;
@group(0) @binding(4) var<storage> nodeFeatures: array<u32>;
@group(0) @binding(5) var<storage> chunks: array<Chunk>;
@group(0) @binding(6) var<storage> entries: array<u32>;
@group(0) @binding(7) var<storage> bins: array<u32>;
@group(0) @binding(8) var<storage> addends: array<vec2i>;
@group(0) @binding(9) var<storage, read_write> histograms: array<atomic<u32>>;

// Word w of bin b is at w × tileBins + b, which spreads bins over the memory banks. A chunk is short enough for
// weights and counts to fit a word; only a sum of values needs a second, which comes after the count.
var<workgroup> tile: array<atomic<u32>, TILE_WORDS>;

fn addToTile(bin: u32, addend: vec2i, value: Wide, repeats: u32) {
  var weightChannel = u32(addend.x);
  if (CLASSES == 0u) {
    let before = atomicAdd(&tile[bin], value.x);
    let high = value.y + u32(before + value.x < before);
    if (high != 0u) { atomicAdd(&tile[CHANNELS * job.tileBins + bin], high); }
    weightChannel = 1u;
  }
  atomicAdd(&tile[weightChannel * job.tileBins + bin], u32(addend.y) * repeats);
  atomicAdd(&tile[COUNT * job.tileBins + bin], repeats);
}

fn addToTotal(sum: u32, amount: Wide) {
  var high = amount.y;
  if (amount.x != 0u) {
    let before = atomicAdd(&histograms[2u * sum], amount.x);
    high += u32(before + amount.x < before);
  }
  if (high != 0u) { atomicAdd(&histograms[2u * sum + 1u], high); }
}

@compute @workgroup_size(HISTOGRAM_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let chunk = chunks[shard.index * job.chunkCapacity + group.y];
  let firstBin = group.x * job.tileBins;
  let binCount = min(job.tileBins, job.featuresPerNode * job.slots - firstBin);
  let firstPlace = firstBin / job.slots;
  let lastPlace = (firstBin + binCount - 1u) / job.slots;
  let featuresAt = (chunk.node - batch.first) * job.featuresPerNode;
  let addendsAt = (nodes[chunk.node].tree % job.outputs) * job.shardRows;

  for (var member = thread; member < chunk.count; member += HISTOGRAM_THREADS) {
    let entry = entries[chunk.start + member];
    let row = rowOf(entry);
    let repeats = entry >> ROW_BITS;
    let addend = addends[addendsAt + row];
    let value = times(widen(addend.x), Wide(repeats, 0u));
    for (var place = firstPlace; place <= lastPlace; place++) {
      let feature = nodeFeatures[featuresAt + place];
      // A bin before the tile wraps round to a large number.
      let bin = place * job.slots + binOf(bins[row * job.rowWords + feature / 4u], feature) - firstBin;
      if (bin < binCount) { addToTile(bin, addend, value, repeats); }
    }
  }
  workgroupBarrier();

  let totalsAt = slotsAt(batch, chunk.node) + firstBin;
  for (var bin = thread; bin < binCount; bin += HISTOGRAM_THREADS) {
    if (atomicLoad(&tile[COUNT * job.tileBins + bin]) == 0u) { continue; }
    for (var channel = 0u; channel < CHANNELS; channel++) {
      var amount = Wide(atomicLoad(&tile[channel * job.tileBins + bin]), 0u);
      if (CLASSES == 0u && channel == 0u) { amount.y = atomicLoad(&tile[CHANNELS * job.tileBins + bin]); }
      addToTotal((totalsAt + bin) * CHANNELS + channel, amount);
    }
  }
}
