// Ends an epoch, with a thread for each network. It follows `bestEpoch` and `isFinished` of compute/neural/training.ts.

// WGSL may take any comparison with a NaN for true.
fn isFinite(value: f32) -> bool { return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u; }

fn main(index: i32) {
  network = index;
  if (network >= uniforms.networks || result[network].w != 0.0) { return; }
  var tally = vec4(0.0);
  for (var row = 0; row < uniforms.batchSize; row++) { tally += batch[recordOf(row)]; }
  let losses = tally.xz / tally.yw;
  result[(1 + uniforms.epoch) * uniforms.networks + network] = vec4(losses, tally.yw);

  var state = result[network];
  let epoch = f32(uniforms.epoch);
  if (epoch == 0.0 || tally.w == 0.0 || (isFinite(losses.y) && losses.y < state.x)) { state = vec4(losses.y, epoch, 0.0, 0.0); }
  state.w = f32(!isFinite(losses.x) || epoch - state.y >= f32(uniforms.patience));
  result[network] = state;
}
