// Sums one chunk of a node's rows over one tile of its bins in workgroup memory, and adds the tile to the node's
// 64-bit totals. The tiles of a chunk go to neighbouring workgroups, so they share its rows in the cache.

@group(0) @binding(0) var<uniform> shard: Shard;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> chunkCounts: array<u32>;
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
    if (high != 0u) { atomicAdd(&tile[CHANNELS * sizes.tileBins + bin], high); }
    weightChannel = 1u;
  }
  atomicAdd(&tile[weightChannel * sizes.tileBins + bin], u32(addend.y) * repeats);
  if (job.evenWeight == 0u) { atomicAdd(&tile[COUNT * sizes.tileBins + bin], repeats); }
}

// Where all rows weigh the same, the count follows from the weights, which spares each cell an atomic add.
fn countOf(bin: u32) -> u32 {
  if (job.evenWeight == 0u) { return atomicLoad(&tile[COUNT * sizes.tileBins + bin]); }
  var weight = 0u;
  for (var channel = u32(CLASSES == 0u); channel < COUNT; channel++) {
    weight += atomicLoad(&tile[channel * sizes.tileBins + bin]);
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
  let listed = (chunk.node - batch.first) * sizes.mostPerNode + min(places, vec4u(job.featuresPerNode - 1u));
  let features = vec4u(nodeFeatures[listed.x], nodeFeatures[listed.y], nodeFeatures[listed.z], nodeFeatures[listed.w]);
  let words = job.firstBinWord + features / 4u;
  let shifts = 8u * (features % 4u);
  let inOneWord = all(words == words.xxxx);
  // A bin before the tile wraps round to a large number.
  let starts = places * sizes.slots - span.x;
  let addendsAt = job.firstAddend + (nodes[chunk.node].tree % job.outputs) * sizes.shardRows;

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

fn fillTile(chunk: Chunk, span: vec2u, thread: u32) {
  let firstPlace = span.x / sizes.slots;
  let quads = ((span.y - 1u) / sizes.slots - firstPlace) / 4u + 1u;

  // Neighbouring threads read neighbouring words of one row, and neighbouring rows take a word's four features in
  // different orders: threads that run in step then rarely meet at one bin, even where a feature has few values.
  let rowThreads = min(quads, HISTOGRAM_THREADS);
  let rowsAtOnce = HISTOGRAM_THREADS / rowThreads;
  let member = thread / rowThreads;
  for (var quad = thread % rowThreads; quad < quads && member < rowsAtOnce; quad += rowThreads) {
    addRows(chunk, member, rowsAtOnce, firstPlace + 4u * quad + (vec4u(0u, 1u, 2u, 3u) + member) % 4u, span);
  }
}

fn takeFromTile(word: u32, bin: u32) -> u32 {
  return atomicExchange(&tile[word * sizes.tileBins + bin], 0u);
}

// Leaves the tile empty for the next chunk, so that the compiler's own zeroing, which may be slow, is paid only once.
fn flushTile(node: u32, span: vec2u, thread: u32) {
  let totalsAt = slotsAt(batch, node) + span.x;
  for (var bin = thread; bin < span.y - span.x; bin += HISTOGRAM_THREADS) {
    let count = countOf(bin);
    if (count == 0u) { continue; }
    for (var channel = 0u; channel < COUNT; channel++) {
      var amount = Wide(takeFromTile(channel, bin), 0u);
      if (CLASSES == 0u && channel == 0u) { amount.y = takeFromTile(CHANNELS, bin); }
      addToTotal((totalsAt + bin) * CHANNELS + channel, amount);
    }
    addToTotal((totalsAt + bin) * CHANNELS + COUNT, Wide(count, 0u));
    atomicStore(&tile[COUNT * sizes.tileBins + bin], 0u);
  }
}

@compute @workgroup_size(HISTOGRAM_THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  let itemCount = chunkCounts[2u * shard.index + TO_SUM] * sizes.tileCount;
  for (var item = worker.group.x; item < itemCount; item += worker.groups.x) {
    let chunk = chunks[shard.index * sizes.chunkCapacity + item / sizes.tileCount];
    let span = binsOfTile(item % sizes.tileCount, jobs[nodes[chunk.node].job].featuresPerNode);
    if (span.x < span.y) {
      job = jobs[nodes[chunk.node].job];
      fillTile(chunk, span, thread);
      workgroupBarrier();
      flushTile(chunk.node, span, thread);
      workgroupBarrier();
    }
  }
}
