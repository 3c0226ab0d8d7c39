// Leaves that take the weighted quantile of their residuals find it four bits at a time, by `tally` and `narrow` in
// turn. This is what those share with `settle`, for kernels that bind `batch` and `nodes`.

@group(0) @binding(15) var<storage, read_write> selections: array<Selection>;

const FIRST_SHIFT = 28u;
const SIGN = 0x80000000u;

fn selectionAt(node: u32, side: u32) -> u32 {
  return 2u * (node - batch.firstRoot) + side;
}

// A node that did not split is one leaf, on its left.
fn isLeaf(node: u32, side: u32) -> bool {
  return nodes[node].children[side] == NONE && side <= nodes[node].isSplit;
}

// A float's bits, arranged to be in the order of the numbers.
fn keyOf(value: f32) -> u32 {
  let size = bitcast<u32>(abs(value));
  return select(SIGN | size, ~SIGN - size, value < 0.0);
}

fn valueOf(key: u32) -> f32 {
  return bitcast<f32>(select(~key, key ^ SIGN, key >= SIGN));
}

// 1 on the side of a split whose steps must be the lower, −1 on the other, and 0 where they are free.
fn lownessOf(node: u32, side: u32) -> f32 {
  return select(-1.0, 1.0, side == 1u) * nodes[node].direction;
}
