// `mix` and `draw` of src/base/random.ts.
fn scramble(word: u32) -> u32 {
  let once = (word ^ (word >> 16u)) * 0x7feb352du;
  let twice = (once ^ (once >> 15u)) * 0x846ca68bu;
  return twice ^ (twice >> 16u);
}

fn draw(key: u32, counter: u32) -> u32 {
  return scramble(key ^ scramble(counter + 0x9e3779b9u));
}
