// What the threads of a workgroup work out together. All of them must make each call. Two levels of eight take two
// barriers and very little workgroup memory, which naga zeroes on a single thread.

const BLOCK = min(8u, THREADS);

var<workgroup> ofThreads: array<Wide, THREADS>;
var<workgroup> ofBlocks: array<Wide, THREADS / BLOCK>;
var<workgroup> announced: u32;

struct Scanned {
  // The sum over the threads before this one.
  before: Wide,
  total: Wide,
}

fn scan(own: Wide, thread: u32) -> Scanned {
  ofThreads[thread] = own;
  workgroupBarrier();
  var sums = Scanned();
  for (var other = thread - thread % BLOCK; other < thread; other++) { sums.before = plus(sums.before, ofThreads[other]); }
  if (thread % BLOCK == BLOCK - 1u) { ofBlocks[thread / BLOCK] = plus(sums.before, own); }
  workgroupBarrier();
  for (var block = 0u; block < THREADS / BLOCK; block++) {
    if (block == thread / BLOCK) { sums.before = plus(sums.before, sums.total); }
    sums.total = plus(sums.total, ofBlocks[block]);
  }
  return sums;
}

fn largestOf(own: u32, thread: u32) -> u32 {
  ofThreads[thread] = Wide(own);
  workgroupBarrier();
  var most = own;
  if (thread % BLOCK == 0u) {
    for (var other = thread + 1u; other < thread + BLOCK; other++) { most = max(most, ofThreads[other].x); }
    ofBlocks[thread / BLOCK] = Wide(most);
  }
  workgroupBarrier();
  for (var block = 0u; block < THREADS / BLOCK; block++) { most = max(most, ofBlocks[block].x); }
  return most;
}

fn leastOf(own: u32, thread: u32) -> u32 {
  return ~largestOf(~own, thread);
}

// Floats that are not negative are ordered as their bits are.
fn highestGain(own: f32, thread: u32) -> f32 {
  return bitcast<f32>(largestOf(bitcast<u32>(own), thread));
}

// The first thread's value.
fn announce(own: u32, thread: u32) -> u32 {
  if (thread == 0u) { announced = own; }
  return workgroupUniformLoad(&announced);
}

// The thread's run of consecutive places among `count`: the first, and the one after the last.
fn runOf(count: u32, thread: u32) -> vec2u {
  return min(vec2u(thread, thread + 1u) * ((count + THREADS - 1u) / THREADS), vec2u(count));
}
