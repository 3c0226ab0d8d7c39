// `centres`, and each block of `partials`, have a line for each group of a run, and then one for the run itself.
// A line has `width` values and then these fields.
const SIZE = 0u;
const INERTIA = 0u;
const FARTHEST_DISTANCE = 1u;
const FARTHEST_ROW = 2u;

struct Job { width: u32, lines: u32, blocks: u32 }

// `passes` are those that it may still make over the rows. The last only measures.
struct Run { firstLine: u32, count: u32, passes: u32 }

@group(0) @binding(0) var<uniform> job: Job;

// Block 0 also gives the places in `centres`.
fn lineAt(block: u32, line: u32) -> u32 {
  return (block * job.lines + line) * (job.width + FIELDS);
}

fn isFarther(distance: f32, row: f32, otherDistance: f32, otherRow: f32) -> bool {
  return distance > otherDistance || (distance == otherDistance && row < otherRow);
}
