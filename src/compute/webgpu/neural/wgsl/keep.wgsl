// Copies the parameters of the networks whose best epoch has just ended.

fn main(index: i32) {
  network = index / uniforms.threads;
  if (network < uniforms.networks && i32(progress[network].y) == uniforms.epoch) {
    result[index] = parameters[parameterAt(index % uniforms.threads)];
  }
}
