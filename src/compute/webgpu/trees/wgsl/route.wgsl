// Which way a row goes at a node, for kernels that bind `nodes` and `bins`: 0 is left.

fn sideOf(node: u32, row: u32) -> u32 {
  let feature = nodes[node].feature;
  let bin = (bins[job.firstBinWord + row * job.rowWords + feature / 4u] >> (8u * (feature % 4u))) & 0xffu;
  return u32((nodes[node].leftSet[bin / 32u] & bitOf(bin)) == 0u);
}
