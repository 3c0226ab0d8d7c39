// Gives each leaf's quantile its digit at `shift`, and empties its tallies. A thread takes one side of a node.

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<uniform> shift: u32;
@group(0) @binding(2) var<storage> nodes: array<Node>;

fn narrow(leaf: u32, level: u32) {
  let own = &selections[leaf];
  var tallies: array<Wide, 16>;
  var total = Wide();
  for (var digit = 0u; digit < 16u; digit++) {
    tallies[digit] = Wide(atomicExchange(&own.tallies[2u * digit], 0u), atomicExchange(&own.tallies[2u * digit + 1u], 0u));
    total = plus(total, tallies[digit]);
  }
  var key = select(own.key, 0u, shift == FIRST_SHIFT);
  var wanted = select(Wide(own.wanted[0], own.wanted[1]), times(total, Wide(level, 0u)), shift == FIRST_SHIFT);
  for (var digit = 0u; digit < 15u; digit++) {
    let rest = minus(wanted, times(tallies[digit], Wide(1u << LEVEL_BITS, 0u)));
    // Where a whole range of values would do, this ends at the one nearest to 0.
    if (i32(rest.y) < 0 || (all(rest == Wide()) && key >= SIGN)) { break; }
    wanted = rest;
    key += 1u << shift;
  }
  own.key = key;
  own.wanted = array(wanted.x, wanted.y);
}

// Tells each monotone split above the leaf how far its side reaches towards the other.
fn reportUpwards(first: u32, firstSide: u32) {
  let quantile = valueOf(selections[selectionAt(first, firstSide)].key);
  for (var at = vec2u(first, firstSide); ; at = vec2u(nodes[at.x].parent, nodes[at.x].side)) {
    let lowness = lownessOf(at.x, at.y);
    if (lowness != 0.0) { atomicMax(&selections[selectionAt(at.x, at.y)].reach, keyOf(lowness * quantile)); }
    if (nodes[at.x].depth == 0u) { break; }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) thread: u32, worker: Worker) {
  for (var item = worker.group.x * THREADS + thread; item < 2u * (batch.end - batch.firstRoot); item += worker.groups.x * THREADS) {
    let node = batch.firstRoot + item / 2u;
    if (shift == FIRST_SHIFT) { atomicStore(&selections[item].reach, 0u); }
    if (!isLeaf(node, item % 2u)) { continue; }
    narrow(item, jobs[nodes[node].job].quantileLevel);
    if (shift == 0u) { reportUpwards(node, item % 2u); }
  }
}
