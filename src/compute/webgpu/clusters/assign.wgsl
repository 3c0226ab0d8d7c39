// A workgroup takes one run through its block's tiles of a chunk. It finds each row's nearest centre, and adds the rows
// to the block's partial sums. Every sum has one thread and a fixed order.
struct Chunk { firstRow: u32, rowCount: u32, hasWeights: u32 }

@group(0) @binding(1) var<uniform> chunk: Chunk;
@group(0) @binding(2) var<storage, read> values: array<f32>;
@group(0) @binding(3) var<storage, read> weights: array<f32>;
@group(0) @binding(4) var<storage, read> runs: array<Run>;
@group(0) @binding(5) var<storage, read> centres: array<f32>;
@group(0) @binding(6) var<storage, read_write> partials: array<f32>;

struct Nearest { group: u32, distance: f32 }
struct Tally { inertia: f32, distance: f32, row: u32 }

var<workgroup> tileGroups: array<u32, THREADS>;
var<workgroup> tileWeights: array<f32, THREADS>;
var<workgroup> tallies: array<Tally, THREADS>;

// Four centres share each load of a value.
fn nearestTo(row: u32, run: Run) -> Nearest {
  var nearest = Nearest(0u, 3.4e38);
  for (var first = 0u; first < run.count; first += 4u) {
    let groups = min(first + vec4u(0u, 1u, 2u, 3u), vec4u(run.count - 1u));
    let starts = (run.firstLine + groups) * (job.width + FIELDS);
    var distances = vec4f();
    for (var column = 0u; column < job.width; column++) {
      let at = starts + column;
      let gaps = values[row * job.width + column] - vec4f(centres[at.x], centres[at.y], centres[at.z], centres[at.w]);
      distances += gaps * gaps;
    }
    for (var lane = 0u; lane < 4u; lane++) {
      if (distances[lane] < nearest.distance) { nearest = Nearest(groups[lane], distances[lane]); }
    }
  }
  return nearest;
}

// Rows are summed as offsets from their centre, which keeps the sums small enough for float32.
fn addTile(firstRow: u32, rowCount: u32, run: Run, block: u32, thread: u32) {
  for (var cell = thread; cell < run.count * (job.width + 1u); cell += THREADS) {
    let group = cell / (job.width + 1u);
    let column = cell % (job.width + 1u);
    let centre = centres[lineAt(0u, run.firstLine + group) + column];
    var sum = 0.0;
    for (var row = 0u; row < rowCount; row++) {
      if (tileGroups[row] != group) { continue; }
      var offset = 1.0;
      if (column < job.width) { offset = values[(firstRow + row) * job.width + column] - centre; }
      sum += tileWeights[row] * offset;
    }
    partials[lineAt(block, run.firstLine + group) + column] += sum;
  }
}

// The run's line keeps a copy of the farthest row, as its chunk is not bound when an empty group needs it.
fn addTallies(line: u32) {
  let fields = line + job.width;
  for (var thread = 0u; thread < THREADS; thread++) {
    let tally = tallies[thread];
    let row = f32(chunk.firstRow + tally.row);
    partials[fields + INERTIA] += tally.inertia;
    if (!isFarther(tally.distance, row, partials[fields + FARTHEST_DISTANCE], partials[fields + FARTHEST_ROW])) { continue; }
    partials[fields + FARTHEST_DISTANCE] = tally.distance;
    partials[fields + FARTHEST_ROW] = row;
    for (var column = 0u; column < job.width; column++) { partials[line + column] = values[tally.row * job.width + column]; }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  let run = runs[id.y];
  if (run.passes == 0u) { return; }
  var tally = Tally();
  for (var firstRow = id.x * THREADS; firstRow < chunk.rowCount; firstRow += job.blocks * THREADS) {
    let row = firstRow + thread;
    if (row < chunk.rowCount) {
      let nearest = nearestTo(row, run);
      var weight = 1.0;
      if (chunk.hasWeights != 0u) { weight = weights[row]; }
      tileGroups[thread] = nearest.group;
      tileWeights[thread] = weight;
      tally.inertia += weight * nearest.distance;
      if (nearest.distance > tally.distance) { tally = Tally(tally.inertia, nearest.distance, row); }
    }
    workgroupBarrier();
    addTile(firstRow, min(THREADS, chunk.rowCount - firstRow), run, id.x, thread);
    workgroupBarrier();
  }
  tallies[thread] = tally;
  workgroupBarrier();
  if (thread == 0u) { addTallies(lineAt(id.x, run.firstLine + run.count)); }
}
