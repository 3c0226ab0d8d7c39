// `drawFeatures` of sampling.ts, by a workgroup. The kernel supplies `keep(place, position)`.

// Returns how many places are drawn by the end of the run.
fn drawRun(key: u32, candidates: u32, wanted: u32, run: vec2u, drawnBefore: u32, keeps: bool) -> u32 {
  var drawn = drawnBefore;
  for (var place = run.x; place < run.y; place++) {
    if (draw(key, 2u + place) % (candidates - place) + drawn >= wanted) { continue; }
    if (keeps) { keep(place, drawn); }
    drawn++;
  }
  return drawn;
}

// Whether a place is drawn depends on how many were before it. Each thread guesses that for its run, and the guesses
// are corrected until they hold. The first wrong one is put right each time, and most of the others with it.
fn drawSubset(key: u32, candidates: u32, wanted: u32, thread: u32) {
  let run = runOf(candidates, thread);
  var before = run.x;
  if (wanted < candidates) {
    before = u32(f32(run.x) * f32(wanted) / f32(candidates));
    loop {
      let guess = before;
      before = scan(Wide(drawRun(key, candidates, wanted, run, guess, false) - guess, 0u), thread).before.x;
      if (announce(largestOf(u32(before != guess), thread), thread) == 0u) { break; }
    }
  }
  drawRun(key, candidates, wanted, run, before, true);
}
