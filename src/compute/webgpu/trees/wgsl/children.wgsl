// Queues the children of a node that might split in their turn, for a kernel that binds `batch` and `nodes`.

@group(0) @binding(13) var<storage, read_write> queued: atomic<u32>;

// Both sides of a leaf are the whole of it.
fn sumOnSide(index: u32, side: u32, channel: u32) -> Wide {
  let node = &nodes[index];
  if (node.isSplit == 0u) { return node.total[channel]; }
  return select(node.left[channel], minus(node.total[channel], node.left[channel]), side == 1u);
}

fn meanOnSide(index: u32, side: u32) -> f32 {
  let node = &nodes[index];
  let weight = max(1.0, unsignedFloat(sumOnSide(index, side, 1u))) + job.l2 * scalesFor(node.largest).y;
  return min(max(signedFloat(sumOnSide(index, side, 0u)) / weight, node.bounds[0]), node.bounds[1]);
}

// A monotone split parts its bounds half way between its sides' means.
fn boundsOnSide(index: u32, side: u32) -> array<f32, 2> {
  var bounds = nodes[index].bounds;
  let direction = nodes[index].direction;
  if (direction != 0.0) {
    bounds[u32((side == 0u) == (direction > 0.0))] = (meanOnSide(index, 0u) + meanOnSide(index, 1u)) / 2.0;
  }
  return bounds;
}

fn stepOnSide(index: u32, side: u32) -> f32 {
  let scales = scalesFor(nodes[index].largest);
  let stepSize = select(job.stepSize, job.firstStepSize, batch.treeBatchesDone == 0u);
  return -stepSize * meanOnSide(index, side) * (scales.y / scales.x);
}

fn mightSplit(index: u32, side: u32) -> bool {
  var classesPresent = 0u;
  for (var label = 0u; label != CLASSES; label++) {
    classesPresent += u32(any(sumOnSide(index, side, label) != Wide()));
  }
  return nodes[index].isSplit == 1u && nodes[index].depth + 1u < job.maxDepth && classesPresent != 1u
    && sumOnSide(index, side, COUNT).x / 2u >= job.minRows;
}

// Returns how many.
fn queueChildren(index: u32) -> u32 {
  let node = &nodes[index];
  var wanted = vec2u();
  for (var side = 0u; side < 2u; side++) {
    wanted[side] = u32(mightSplit(index, side));
    node.children[side] = NONE;
    if (CLASSES == 0u) { node.steps[side] = stepOnSide(index, side); }
  }
  let count = wanted.x + wanted.y;
  if (count == 0u) { return 0u; }
  let first = atomicAdd(&queued, count);
  // close.wgsl sees the overflow in `queued`.
  if (first + count > batch.firstRoot + sizes.nodeCapacity) { return 0u; }

  let subtracts = count == 2u && job.featuresPerNode == job.featuresPerTree;
  let smallerSide = u32(sumOnSide(index, 1u, COUNT).x < sumOnSide(index, 0u, COUNT).x);
  for (var side = 0u; side < 2u; side++) {
    if (wanted[side] == 0u) { continue; }
    node.children[side] = first + side * wanted.x;
    let child = &nodes[node.children[side]];
    child.job = node.job;
    child.tree = node.tree;
    child.depth = node.depth + 1u;
    child.key = draw(node.key, side);
    child.parent = index;
    child.side = side;
    child.smaller = select(NONE, first + smallerSide, subtracts && side != smallerSide);
    child.largest = node.largest;
    child.bounds = boundsOnSide(index, side);
    // A walk down the tree must end even if the child is never searched.
    child.children = array(NONE, NONE);
  }
  return count;
}
