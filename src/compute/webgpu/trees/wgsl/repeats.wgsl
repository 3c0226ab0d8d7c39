// How often a tree draws a row, for a kernel that binds `shard`.

@group(0) @binding(14) var<storage> thresholds: array<array<u32, MOST_REPEATS>>;

fn rowKeyOf(tree: u32) -> u32 {
  return draw(job.rowStream, tree / job.outputs);
}

fn repeatsOf(jobIndex: u32, key: u32, row: u32) -> u32 {
  if (job.thresholdCount == NONE) { return 1u; }
  let word = draw(key, shard.firstRow + row);
  var repeats = 0u;
  while (repeats < job.thresholdCount && thresholds[jobIndex][repeats] <= word) { repeats++; }
  return repeats;
}
