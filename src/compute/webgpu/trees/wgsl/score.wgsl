// Adds the round's trees to the scores of CHUNK_ROWS rows (x) of one job (y), or gives them their first scores. It then
// sums their losses in a fixed order, and leaves the next round's gradients and Hessians as floats, with the largest of each.

@group(0) @binding(0) var<uniform> shard: Shard;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> starts: array<f32>;
@group(0) @binding(3) var<storage> nodes: array<Node>;
@group(0) @binding(4) var<storage> bins: array<u32>;
@group(0) @binding(5) var<storage> labels: array<Target>;
@group(0) @binding(6) var<storage, read_write> scores: array<f32>;
@group(0) @binding(7) var<storage, read_write> addends: array<vec2f>;
@group(0) @binding(8) var<storage, read_write> largest: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read_write> losses: array<vec2f>;

// Floors under the largest gradient and Hessian, which keep their scales within float32.
const LEAST_SLOPES = vec2f(0x1p-60, 0x1p-44);

// Of the fitted rows, and of the evaluation ones.
var<workgroup> threadLosses: array<vec2f, THREADS>;

fn stepOf(root: u32, row: u32) -> f32 {
  var amount = 0.0;
  for (var node = root; node != NONE;) {
    let side = sideOf(node, row);
    amount = nodes[node].steps[side];
    node = nodes[node].children[side];
  }
  return amount;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let firstRound = batch.treeBatchesDone == 0u;
  if (batch.treeBatchesDone * jobs[group.y].outputs > jobs[group.y].treeCount) { return; }
  job = jobs[group.y];
  let first = group.x * CHUNK_ROWS;
  let fitted = min(first + CHUNK_ROWS, rowsIn(shard, job.fitCount));
  let scored = min(first + CHUNK_ROWS, rowsIn(shard, job.scoredCount));
  var shares: array<Shares, CHUNK_ROWS / THREADS>;
  var loss = vec2f();
  for (var row = first + thread; row < scored; row += THREADS) {
    let own = labels[job.firstLabel + row];
    for (var output = 0u; output < job.outputs; output++) {
      if (firstRound) {
        scores[scoreAt(row, output)] = select(starts[job.firstRoot + output], own.label, job.hasResiduals == 1u);
      } else {
        scores[scoreAt(row, output)] += stepOf(batch.previousRoot + job.firstRoot + output, row);
      }
    }
    let rowShares = sharesOf(row);
    shares[(row - first) / THREADS] = rowShares;
    loss[u32(row >= fitted)] += own.weight * lossOf(row, scoreOf(row, 0u), own.label, rowShares);
  }
  threadLosses[thread] = loss;

  for (var output = 0u; output < job.outputs; output++) {
    var most = LEAST_SLOPES;
    for (var row = first + thread; row < fitted; row += THREADS) {
      let own = labels[job.firstLabel + row];
      let slopes = own.weight * slopesOf(scoreOf(row, output), own.label, output, shares[(row - first) / THREADS], firstRound);
      addends[scoreAt(row, output)] = slopes;
      most = max(most, abs(slopes));
    }
    // Positive floats are ordered as their bits are.
    for (var slope = 0u; slope < 2u; slope++) {
      let at = 2u * (job.firstRoot + output) + slope;
      let bits = bitcast<u32>(most[slope]);
      if (bits > atomicLoad(&largest[at])) { atomicMax(&largest[at], bits); }
    }
  }

  workgroupBarrier();
  if (thread == 0u && !firstRound) {
    for (var other = 1u; other < THREADS; other++) { loss += threadLosses[other]; }
    let round = (batch.treeBatchesDone - 1u) % sizes.stretchLength;
    losses[(round * sizes.jobCount + group.y) * sizes.lossCount + shard.firstLoss + group.x] = loss;
  }
}
