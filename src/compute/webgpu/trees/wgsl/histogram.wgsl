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
  if (job.evenWeight == 0u) { atomicAdd(&tile[COUNT * job.tileBins + bin], repeats); }
}

// Where all rows weigh the same, the count follows from the weights, which spares each cell an atomic add.
fn countOf(bin: u32) -> u32 {
  if (job.evenWeight == 0u) { return atomicLoad(&tile[COUNT * job.tileBins + bin]); }
  var weight = 0u;
  for (var channel = u32(CLASSES == 0u); channel < COUNT; channel++) {
    weight += atomicLoad(&tile[channel * job.tileBins + bin]);
  }
  return weight / job.evenWeight;
}

fn addToTotal(sum: u32, amount: Wide) {
  var high = amount.y;
  if (amount.x != 0u) {
    let before = atomicAdd(&histograms[2u * sum], amount.x);
    high += u32(before + amount.x < before);
  }
  if (high != 0u) { atomicAdd(&histograms[2u * sum + 1u], high); }
}

// Adds every `step`th row of the chunk from `firstMember` on, for the features at four places of the node's list.
fn addRows(chunk: Chunk, firstMember: u32, step: u32, places: vec4u, span: vec2u) {
  let listed = (chunk.node - batch.first) * job.featuresPerNode + min(places, vec4u(job.featuresPerNode - 1u));
  let features = vec4u(nodeFeatures[listed.x], nodeFeatures[listed.y], nodeFeatures[listed.z], nodeFeatures[listed.w]);
  let words = features / 4u;
  let shifts = 8u * (features % 4u);
  let inOneWord = all(words == words.xxxx);
  // A bin before the tile wraps round to a large number.
  let starts = places * job.slots - span.x;
  let addendsAt = (nodes[chunk.node].tree % job.outputs) * job.shardRows;

  for (var member = firstMember; member < chunk.count; member += step) {
    let entry = entries[chunk.start + member];
    let repeats = entry >> ROW_BITS;
    let addend = addends[addendsAt + rowOf(entry)];
    let value = times(widen(addend.x), Wide(repeats, 0u));
    let at = rowOf(entry) * job.rowWords + words;
    var packed = vec4u(bins[at.x]);
    if (!inOneWord) { packed = vec4u(packed.x, bins[at.y], bins[at.z], bins[at.w]); }
    let found = starts + ((packed >> shifts) & vec4u(0xffu));
    for (var turn = 0u; turn < 4u; turn++) {
      if (found[turn] < span.y - span.x) { addToTile(found[turn], addend, value, repeats); }
    }
  }
}

@compute @workgroup_size(HISTOGRAM_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let chunk = chunks[shard.index * job.chunkCapacity + group.y];
  let span = binsOfTile(group.x);
  let firstPlace = span.x / job.slots;
  let quads = ((span.y - 1u) / job.slots - firstPlace) / 4u + 1u;

  // Neighbouring threads read neighbouring words of one row, and neighbouring rows take a word's four features in
  // different orders: threads that run in step then rarely meet at one bin, even where a feature has few values.
  let rowThreads = min(quads, HISTOGRAM_THREADS);
  let rowsAtOnce = HISTOGRAM_THREADS / rowThreads;
  let member = thread / rowThreads;
  for (var quad = thread % rowThreads; quad < quads && member < rowsAtOnce; quad += rowThreads) {
    addRows(chunk, member, rowsAtOnce, firstPlace + 4u * quad + (vec4u(0u, 1u, 2u, 3u) + member) % 4u, span);
  }
  workgroupBarrier();

  let totalsAt = slotsAt(batch, chunk.node) + span.x;
  for (var bin = thread; bin < span.y - span.x; bin += HISTOGRAM_THREADS) {
    let count = countOf(bin);
    if (count == 0u) { continue; }
    for (var channel = 0u; channel < COUNT; channel++) {
      var amount = Wide(atomicLoad(&tile[channel * job.tileBins + bin]), 0u);
      if (CLASSES == 0u && channel == 0u) { amount.y = atomicLoad(&tile[CHANNELS * job.tileBins + bin]); }
      addToTotal((totalsAt + bin) * CHANNELS + channel, amount);
    }
    addToTotal((totalsAt + bin) * CHANNELS + COUNT, Wide(count, 0u));
  }
}
