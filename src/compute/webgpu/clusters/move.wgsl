// A workgroup adds up one run's partial sums in order, moves its centres, and decides whether it goes on.
@group(0) @binding(1) var<storage, read_write> runs: array<Run>;
@group(0) @binding(2) var<storage, read_write> centres: array<f32>;
@group(0) @binding(3) var<storage, read> partials: array<f32>;

var<workgroup> ownRun: Run;
var<workgroup> savings: array<f32, THREADS>;

fn sumOfBlocks(line: u32, place: u32) -> f32 {
  var sum = 0.0;
  for (var block = 0u; block < job.blocks; block++) { sum += partials[lineAt(block, line) + place]; }
  return sum;
}

fn sizeOf(line: u32) -> f32 {
  return centres[lineAt(0u, line) + job.width + SIZE];
}

// Moves the first empty group to the farthest row, if there is such a group and a row off its centre.
fn reseed(run: Run) -> bool {
  let runLine = run.firstLine + run.count;
  var empty = run.firstLine;
  while (empty < runLine && sizeOf(empty) > 0.0) { empty++; }
  if (empty == runLine) { return false; }
  var farthest = lineAt(0u, runLine) + job.width;
  for (var block = 1u; block < job.blocks; block++) {
    let other = lineAt(block, runLine) + job.width;
    if (isFarther(partials[other + FARTHEST_DISTANCE], partials[other + FARTHEST_ROW],
        partials[farthest + FARTHEST_DISTANCE], partials[farthest + FARTHEST_ROW])) { farthest = other; }
  }
  if (partials[farthest + FARTHEST_DISTANCE] == 0.0) { return false; }
  for (var column = 0u; column < job.width; column++) {
    centres[lineAt(0u, empty) + column] = partials[farthest - job.width + column];
  }
  return true;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (thread == 0u) { ownRun = runs[id.x]; }
  let run = workgroupUniformLoad(&ownRun);
  if (run.passes == 0u) { return; }
  // The groups' sizes, and in the same field of the last line the inertia.
  let runLine = run.firstLine + run.count;
  for (var line = run.firstLine + thread; line <= runLine; line += THREADS) {
    centres[lineAt(0u, line) + job.width] = sumOfBlocks(line, job.width);
  }
  storageBarrier();

  var saved = 0.0;
  for (var cell = thread; run.passes > 1u && cell < run.count * job.width; cell += THREADS) {
    let line = run.firstLine + cell / job.width;
    let size = sizeOf(line);
    if (size == 0.0) { continue; }
    let at = lineAt(0u, line) + cell % job.width;
    let before = centres[at];
    let mean = before + sumOfBlocks(line, cell % job.width) / size;
    centres[at] = mean;
    saved += size * (mean - before) * (mean - before);
  }
  savings[thread] = saved;
  storageBarrier();
  workgroupBarrier();
  if (thread != 0u) { return; }

  for (var other = 1u; other < THREADS; other++) { saved += savings[other]; }
  var passes = run.passes - 1u;
  if (passes > 0u && !reseed(run) && saved <= TOLERANCE * centres[lineAt(0u, runLine) + job.width + INERTIA]) { passes = 1u; }
  runs[id.x].passes = passes;
}
