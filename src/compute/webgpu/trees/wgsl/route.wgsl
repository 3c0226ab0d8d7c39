// Which way a row goes at a node, for kernels that bind `nodes` and `bins`: 0 is left.

fn sideOf(node: u32, row: u32) -> u32 {
  let feature = nodes[node].feature;
  let bin = binOf(bins[row * job.rowWords + feature / 4u], feature);
  return u32((nodes[node].leftSet[bin / 32u] & bitOf(bin)) == 0u);
}
