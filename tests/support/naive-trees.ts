/** The trees of docs/reference/learners.md in plain JavaScript: the oracle for both back ends. No Node imports. */
import { draw } from "../../src/base/random.ts";
import {
  LEVEL_BITS,
  quantiseLabels,
  scaleFor,
  VALUE_LIMIT,
  WEIGHT_LIMIT,
  wholeLevel,
} from "../../src/compute/trees/quantise.ts";
import { childKey, drawFeatures, rootKey, rowKey, treeFeatures } from "../../src/compute/trees/sampling.ts";
import { LEAF } from "../../src/compute/trees/tree.ts";
import { slotCount } from "../../src/features/binned-rows.ts";
import { LOSSES } from "../../src/losses/catalogue.ts";

const range = (length) => Array.from({ length }, (_, index) => index);
const repeatsOf = (thresholds, key, row) => thresholds.filter((one) => one <= draw(key, row)).length;
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const binOf = (rows, row, feature) => rows.bins[row * rows.stride + feature];
const held = (value, [low, high]) => Math.min(high, Math.max(low, value));
const plus = (a, b) => a.map((sum, channel) => sum + b[channel]);

/** What a row adds to its bin. */
function channelsOf({ classCount, values, weights }, row, repeats) {
  const own = classCount
    ? range(classCount).map((label) => (label === values[row] ? weights[row] : 0))
    : [values[row], weights[row]];
  return [...own, 1].map((amount) => amount * repeats);
}

/**
 * One node's sums, laid out [feature][slot][channel]. The job has the `members` of the node, and for each of its `rows`
 * the `repeats` and the quantised `values` and `weights`. With a `classCount`, the values are classes.
 */
export function naiveHistogram(job) {
  const width = (job.classCount || 2) + 1;
  const slots = job.rows.features.map(slotCount);
  const starts = slots.map((_, feature) => total(slots.slice(0, feature)));
  const sums = new BigInt64Array(total(slots) * width);
  for (const row of job.members) {
    const channels = channelsOf(job, row, job.repeats[row]).map(BigInt);
    starts.forEach((start, feature) => {
      const slot = start + binOf(job.rows, row, feature);
      channels.forEach((amount, channel) => (sums[slot * width + channel] += amount));
    });
  }
  return sums;
}

/** Each way to cut a feature, in the order that settles ties, as the bins that go left. */
function cutsOf({ valueBins, categorical }, sumsByBin, orderKeys) {
  const present = [...sumsByBin.keys()].sort((a, b) => a - b);
  const prefixes = (bins) => bins.map((_, last) => bins.slice(0, last + 1));
  if (categorical) {
    const ordered = (key) => present.toSorted((a, b) => key(sumsByBin.get(a)) - key(sumsByBin.get(b)));
    return orderKeys.flatMap((key) => prefixes(ordered(key)));
  }
  const cuts = prefixes(present.filter((bin) => bin < valueBins));
  return sumsByBin.has(valueBins) ? [...cuts, ...cuts.map((bins) => [valueBins, ...bins])] : cuts;
}

function bestSplit(job, criterion, { members, bounds }, sums, features) {
  let best = null;
  for (const feature of features) {
    const sumsByBin = new Map();
    for (const { row, channels } of members) {
      const bin = binOf(job.rows, row, feature);
      sumsByBin.set(bin, sumsByBin.has(bin) ? plus(sumsByBin.get(bin), channels) : channels);
    }
    for (const bins of cutsOf(job.rows.features[feature], sumsByBin, criterion.orderKeys(sums))) {
      const left = bins.map((bin) => sumsByBin.get(bin)).reduce(plus);
      const right = sums.map((sum, channel) => sum - left[channel]);
      if ([left, right].some((side) => side.at(-1) < job.minInstancesPerNode || !criterion.allows(side)))
        continue;
      const values = [left, right].map((side) => criterion.value(side, bounds)[0]);
      if (job.rows.features[feature].monotone * (values[1] - values[0]) < 0) continue;
      const losses = [sums, left, right].map((side) => criterion.loss(side, bounds));
      const gain = losses[0] - losses[1] - losses[2];
      const noise = 1e-13 * total(losses.map(Math.abs));
      if (gain <= (best?.gain ?? 0) + noise) continue;
      const { valueBins } = job.rows.features[feature];
      const missingLeft = sumsByBin.has(valueBins) ? bins.includes(valueBins) : left.at(-1) >= right.at(-1);
      best = { feature, gain, bins, missingLeft, sumsByBin, values, sides: [left, right] };
    }
  }
  if (!best || criterion.isNoise(best.sides)) return null;
  return best.gain / criterion.gainDivisor(sums) >= job.minInfoGain ? best : null;
}

function growTree(job, criterion, quantised, { tree, sample, features, most = Infinity, renew }) {
  const key = rowKey(job.seed, sample);
  const members = range(job.fitCount)
    .map((row) => [row, job.repeatThresholds ? repeatsOf(job.repeatThresholds, key, row) : 1])
    .filter(([, repeats]) => repeats > 0)
    .map(([row, repeats]) => ({ row, channels: channelsOf(quantised, row, repeats) }));
  const nodes = [{ members, depth: 0, bounds: [-most, most], key: rootKey(job.seed, tree) }];
  const leftSets = [];
  for (const node of nodes) {
    const sums = node.members.map(({ channels }) => channels).reduce(plus, channelsOf(quantised, 0, 0));
    Object.assign(node, { feature: LEAF, value: criterion.value(sums, node.bounds), cover: sums.at(-1) });
    if (node.depth === job.maxDepth) continue;
    const drawn = drawFeatures(node.key, features, job.featuresPerNode);
    const best = bestSplit(job, criterion, node, sums, drawn);
    if (!best) continue;
    const { feature, gain, bins, missingLeft, sumsByBin } = best;
    const { valueBins, categorical, monotone } = job.rows.features[feature];
    const split = categorical ? leftSets.length / 8 : bins.at(-1);
    Object.assign(node, { feature, gain, missingLeft, split, left: nodes.length });
    if (categorical) {
      const words = new Uint32Array(8);
      for (const bin of range(valueBins + 1))
        if (sumsByBin.has(bin) ? bins.includes(bin) : missingLeft) words[bin >> 5] |= 1 << (bin & 31);
      leftSets.push(...words);
    }
    for (const side of ["left", "right"]) {
      const belongs = ({ row }) => bins.includes(binOf(job.rows, row, feature)) === (side === "left");
      nodes.push({
        members: node.members.filter(belongs),
        depth: node.depth + 1,
        bounds: monotone
          ? node.bounds.with(Number((side === "left") === monotone > 0), total(best.values) / 2)
          : node.bounds,
        key: childKey(node.key, side),
      });
    }
  }
  renew?.(nodes);
  const column = (Type, name) => Type.from(nodes, (node) => node[name] ?? 0);
  return {
    feature: column(Int32Array, "feature"),
    left: column(Int32Array, "left"),
    split: column(Int32Array, "split"),
    missingLeft: column(Uint8Array, "missingLeft"),
    leftSets: Uint32Array.from(leftSets),
    width: nodes[0].value.length,
    value: Float64Array.from(nodes.flatMap(({ value }) => value)),
    cover: column(Float64Array, "cover"),
    gain: column(Float64Array, "gain"),
  };
}

function classCriterion({ classCount, impurity }, { weightScale }) {
  const weight = (sums) => total(sums.slice(0, -1));
  const value = (sums) => sums.slice(0, -1).map((sum) => (sum ? sum / weight(sums) : 0));
  const term = impurity === "gini" ? (p) => p * (1 - p) : (p) => (p ? -p * Math.log2(p) : 0);
  const heaviest = (sums) => range(classCount).sort((a, b) => sums[b] - sums[a]);
  return {
    value,
    loss: (sums) => (total(value(sums).map(term)) * weight(sums)) / weightScale,
    gainDivisor: (sums) => weight(sums) / weightScale,
    allows: () => true,
    isNoise: () => false,
    orderKeys: (sums) =>
      (classCount === 2 ? [1] : heaviest(sums).slice(0, 3)).map((label) => (bin) => value(bin)[label]),
  };
}

/** Regression trees and boosting: a node's value is `offset + factor × G / (H + l2)`. */
function meanCriterion({ valueScale, weightScale }, options) {
  const { offset = 0, factor = 1, l2 = 0, minChildWeight = 0, smoothing = 0, newton = false } = options;
  const mean = ([value, weight], extra) => (value ? value / valueScale / (weight / weightScale + extra) : 0);
  const value = (sums, bounds) => [held(offset + factor * mean(sums, l2), bounds)];
  return {
    value,
    loss(sums, bounds) {
      const step = (value(sums, bounds)[0] - offset) / factor;
      return step * (step * (sums[1] / weightScale + l2) - (2 * sums[0]) / valueScale);
    },
    gainDivisor: (sums) => (newton ? 1 : sums[1] / weightScale),
    allows: (sums) => sums[1] / weightScale >= minChildWeight,
    isNoise(sides) {
      const [left, right] = sides.map(([value, weight, rows]) => {
        const divisor = weight + l2 * weightScale;
        const rowError = 0.5 + (options.roundedWeights ? Math.abs(value / divisor) : 0);
        return { mean: value / divisor, error: (rows * rowError) / divisor };
      });
      return Math.abs(left.mean - right.mean) <= left.error + right.error;
    },
    orderKeys: () => [(bin) => mean(bin, smoothing)],
  };
}

export function naiveForest(job) {
  const quantised = { ...quantiseLabels(job), classCount: job.classCount };
  const criterion = job.classCount
    ? classCriterion(job, quantised)
    : meanCriterion(quantised, { offset: quantised.centre });
  const features = range(job.rows.features.length);
  return range(job.treeCount).map((tree) =>
    growTree(job, criterion, quantised, { tree, sample: tree, features }),
  );
}

function nodeOf(tree, rows, row, maxDepth) {
  let node = 0;
  for (let depth = 0; depth < maxDepth && tree.feature[node] !== LEAF; depth++) {
    const { valueBins, categorical } = rows.features[tree.feature[node]];
    const bin = binOf(rows, row, tree.feature[node]);
    let goesLeft = bin === valueBins ? tree.missingLeft[node] : bin <= tree.split[node];
    if (categorical) goesLeft = (tree.leftSets[tree.split[node] * 8 + (bin >> 5)] >>> (bin & 31)) & 1;
    node = tree.left[node] + (goesLeft ? 0 : 1);
  }
  return node;
}

const sigmoid = (score) => 1 / (1 + Math.exp(-score));
const normalised = (amounts) => amounts.map((amount) => amount / total(amounts));

function probabilities(loss, scores) {
  if (loss === "softmax") return normalised(scores.map(Math.exp));
  const slope = loss === "sparkLogistic" ? 2 : 1;
  return normalised((scores.length > 1 ? scores : [-scores[0], scores[0]]).map((F) => sigmoid(slope * F)));
}

const powerOf = ({ loss, lossParameter }) => ({ poisson: 1, gamma: 2, tweedie: lossParameter })[loss];
const levelOf = ({ loss, lossParameter }) => ({ absolute: 0.5, quantile: lossParameter })[loss];

function lossOf(job, scores, label) {
  const { loss, lossParameter } = job;
  if (powerOf(job) || levelOf(job))
    return (powerOf(job) ? 2 : 1) * LOSSES[loss].value(scores, label, lossParameter);
  if (loss === "squared" || loss === "sparkSquared") return (scores[0] - label) ** 2;
  return loss === "sparkAbsolute"
    ? Math.abs(scores[0] - label)
    : -Math.log(probabilities(loss, scores)[label]);
}

/** [gradient, Hessian] */
function derivatives(job, scores, label, output, round) {
  const { loss } = job;
  const F = scores[output];
  if (loss === "absolute") return [Math.sign(F - label), 1];
  if (loss === "quantile") return [F === label ? 0 : Number(F > label) - job.lossParameter, 1];
  const power = powerOf(job);
  const mean = Math.exp(F);
  if (power)
    return [mean - label, (2 - power) * mean + (power - 1) * label].map(
      (slope) => slope * mean ** (1 - power),
    );
  const ownClass = scores.length > 1 ? output : 1;
  const s = label === ownClass ? 1 : -1;
  if (loss === "sparkLogistic") return [round === 0 ? F - s : (-4 * s) / (1 + Math.exp(2 * s * F)), 1];
  if (loss === "squared" || (loss.startsWith("spark") && round === 0)) return [F - label, 1];
  if (loss === "sparkSquared") return [2 * (F - label), 1];
  if (loss === "sparkAbsolute") return [label >= F ? -1 : 1, 1];
  const p = probabilities(loss, scores)[ownClass];
  return [p - (s + 1) / 2, (loss === "softmax" ? 2 : 1) * p * (1 - p)];
}

function quantiseDerivatives(pairs) {
  const largest = (side) => pairs.reduce((most, pair) => Math.max(most, Math.abs(pair[side])), 0);
  const valueScale = scaleFor(largest(0), VALUE_LIMIT);
  const weightScale = scaleFor(largest(1), WEIGHT_LIMIT);
  const values = pairs.map(([gradient]) => Math.round(gradient * valueScale));
  const weights = pairs.map(([, hessian]) => Math.max(1, Math.round(hessian * weightScale)));
  return { classCount: 0, values, weights, valueScale, weightScale };
}

/** Of the steps that leave the least pinball loss, the one nearest to 0. */
function bestStep(members, residualOf, level) {
  const lossAt = (step) =>
    total(
      members.map(({ row, channels }) => {
        const gap = residualOf(row) - step;
        return channels[1] * Math.max(level * gap, (level - 1) * gap);
      }),
    );
  const steps = [0, ...members.map(({ row }) => residualOf(row))].sort((a, b) => Math.abs(a) - Math.abs(b));
  const losses = steps.map(lossAt);
  return steps[losses.findIndex((loss) => loss <= Math.min(...losses) * (1 + 1e-12))];
}

function takeQuantiles(job, nodes, residualOf) {
  const leavesOf = (node) =>
    node.feature === LEAF ? [node] : [0, 1].flatMap((side) => leavesOf(nodes[node.left + side]));
  for (const leaf of leavesOf(nodes[0])) {
    leaf.step = job.stepSize * bestStep(leaf.members, residualOf, wholeLevel(levelOf(job)) / 2 ** LEVEL_BITS);
    leaf.value = [leaf.step];
  }
  for (const { feature, left } of nodes.toReversed()) {
    const monotone = job.rows.features[feature]?.monotone;
    if (!monotone) continue;
    const [lower, higher] = (monotone > 0 ? [0, 1] : [1, 0]).map((side) => leavesOf(nodes[left + side]));
    const reaches = [Math.max(...lower.map(({ step }) => step)), Math.min(...higher.map(({ step }) => step))];
    const middle = [0, ...reaches].sort((a, b) => a - b)[1];
    for (const leaf of lower) leaf.value = [Math.min(leaf.value[0], middle)];
    for (const leaf of higher) leaf.value = [Math.max(leaf.value[0], middle)];
  }
  for (const node of nodes.filter(({ feature }) => feature !== LEAF))
    node.value = [total(leavesOf(node).map(({ value, cover }) => value[0] * cover)) / node.cover];
}

export function naiveBoost(job) {
  const { loss, labels, fitCount, evalCount, rows, l2, minChildWeight } = job;
  const outputs = job.baseScores.length;
  const newton = !loss.startsWith("spark");
  const weightOf = (row) => job.weights?.[row] ?? 1;
  const scores = range(fitCount + evalCount).map(() => [...job.baseScores]);
  const meanLoss = (some) =>
    total(some.map((row) => weightOf(row) * lossOf(job, scores[row], labels[row]))) /
    total(some.map(weightOf));
  const trees = [];
  const losses = [];
  const stops = job.patience > 0 && evalCount > 0;
  let bestRound = 0;
  for (let round = 0; round < job.rounds; round++) {
    const factor = newton || round > 0 ? -job.stepSize : -1;
    const options = {
      factor,
      smoothing: job.categorySmoothing,
      roundedWeights: job.weights !== null,
      ...(newton && { newton, l2, minChildWeight }),
    };
    const grown = range(outputs).map((output) => {
      const quantised = quantiseDerivatives(
        range(fitCount).map((row) =>
          derivatives(job, scores[row], labels[row], output, round).map((slope) => slope * weightOf(row)),
        ),
      );
      const tree = round * outputs + output;
      const features = treeFeatures(job.seed, tree, rows.features.length, job.featuresPerTree);
      return growTree(job, meanCriterion(quantised, options), quantised, {
        tree,
        sample: round,
        features,
        most: job.stepSize * (LOSSES[loss].leafUpdate.mostStep ?? Infinity),
        renew: levelOf(job) && ((nodes) => takeQuantiles(job, nodes, (row) => labels[row] - scores[row][0])),
      });
    });
    scores.forEach((own, row) =>
      grown.forEach((tree, output) => (own[output] += tree.value[nodeOf(tree, rows, row, Infinity)])),
    );
    trees.push(...grown);
    losses.push({
      train: meanLoss(range(fitCount)),
      validation: meanLoss(range(scores.length).slice(fitCount)),
    });
    if (losses[round].validation < losses[bestRound].validation) bestRound = round;
    if (stops && round - bestRound >= job.patience) break;
  }
  return { trees: stops ? trees.slice(0, (bestRound + 1) * outputs) : trees, losses };
}

export function naiveScores({ rows, firstRow, trees, outputs, checkpoints }) {
  return checkpoints.map(({ treeCount, maxDepth }) => {
    const sums = new Float64Array((rows.rowCount - firstRow) * outputs);
    trees.slice(0, treeCount).forEach((tree, index) => {
      for (let row = firstRow; row < rows.rowCount; row++) {
        const node = nodeOf(tree, rows, row, maxDepth);
        const first = (row - firstRow) * outputs + (tree.width === outputs ? 0 : index % outputs);
        for (const place of range(tree.width)) sums[first + place] += tree.value[node * tree.width + place];
      }
    });
    return sums;
  });
}
