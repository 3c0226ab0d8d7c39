/** Boosting's scores for one thread's rows, and the losses and gradients that follow from them. */
import { clamp } from "../../../base/numbers.ts";
import { lossNamed } from "../../../losses/catalogue.ts";
import type { BoostJob, RoundLoss } from "../../trees/jobs.ts";
import { scaleFor, VALUE_LIMIT, weightLimit } from "../../trees/quantise.ts";
import { STRUCT_BYTES } from "./arena.ts";
import { BLOCK_ROWS, type Block } from "./shard.ts";
import type { Team } from "./team.ts";
import { copyShard, type Workspace } from "./workspace.ts";

interface Part {
  blocks: Block[];
  /** Over the whole team. */
  blockCount: number;
  weight: number;
  /** What the kernel leaves out of the mean loss. */
  offset: number;
}

function partOf(blocks: Block[], weights: Float64Array | null, first: number, count: number): Part {
  const weight = weights ? weights.subarray(first, first + count).reduce((a, b) => a + b, 0) : count;
  return { blocks, blockCount: Math.ceil(count / BLOCK_ROWS), weight, offset: 0 };
}

/** The weighted sum over these rows, at the base score. */
function firstDeviance(job: BoostJob, first: number, count: number): number {
  const { labels, weights, baseScores, lossParameter } = job;
  const { value } = lossNamed(job.loss);
  let sum = 0;
  for (let row = first; row < first + count; row++)
    sum += (weights?.[row] ?? 1) * 2 * value(baseScores, labels[row], lossParameter);
  return sum;
}

export class Objective {
  /** The address of each row's leaf in the latest tree. */
  readonly leaves: number;
  readonly address: number;
  private readonly scores: number;
  private readonly outputBytes: number;
  /** Of the evaluation rows, row by row, without the base scores. 0 when they are not kept. */
  private readonly sums: number;
  private readonly outputs: number;
  private readonly evalCount: number;
  private readonly largest: number;
  private readonly weightLimit: number;
  private readonly fitted: Part;
  private readonly evaluated: Part;

  constructor(
    private readonly space: Workspace,
    job: BoostJob,
    private readonly team: Team,
    keepsSums: boolean,
  ) {
    const { arena, shard } = space;
    const { lossParameter, labels, weights, baseScores, fitCount, evalCount } = job;
    const { boosting, hasConstantHessian, variancePower } = lossNamed(job.loss);
    this.fitted = partOf(shard.fitted, weights, 0, fitCount);
    this.evaluated = partOf(shard.evaluated, weights, fitCount, evalCount);
    this.address = arena.allocate(STRUCT_BYTES);
    this.leaves = arena.zeros(4 * shard.rowCount);
    this.largest = arena.allocate(16);
    [this.outputs, this.evalCount] = [baseScores.length, evalCount];
    this.sums = keepsSums ? arena.zeros(8 * evalCount * this.outputs) : 0;
    this.weightLimit = weightLimit(fitCount);
    this.outputBytes = 8 * shard.rowCount;
    this.scores = arena.allocate(baseScores.length * this.outputBytes);
    baseScores.forEach((score, output) =>
      arena.floats.fill(score, this.scoresOf(output) / 8, this.scoresOf(output + 1) / 8),
    );
    arena.kernels.setObjective(
      this.address,
      boosting.code,
      lossParameter,
      Number(hasConstantHessian),
      baseScores.length,
      copyShard(arena, shard, labels),
      weights ? copyShard(arena, shard, weights) : 0,
      this.scores,
      this.outputBytes,
      arena.allocate(baseScores.length * this.outputBytes),
      variancePower ? arena.allocate(this.outputBytes) : 0,
    );
    if (!variancePower) return;
    // A deviance's term of the label alone would cost a logarithm for each row and round, and never changes.
    const { train, validation } = this.measure();
    this.fitted.offset = firstDeviance(job, 0, fitCount) / this.fitted.weight - train;
    this.evaluated.offset = firstDeviance(job, fitCount, evalCount) / this.evaluated.weight - validation;
  }

  /** Adds a tree whose `leaves` have been noted. */
  addTree(value: Float64Array, output: number): void {
    const { arena, shard } = this.space;
    const { top } = arena;
    const values = arena.copyOf(value);
    arena.kernels.addValues(this.leaves, shard.rowCount, values, 1, this.scoresOf(output), 1);
    if (this.sums) {
      const leaves = this.leaves + 4 * shard.evaluated[0].first;
      arena.kernels.addValues(leaves, this.evalCount, values, 1, this.sums + 8 * output, this.outputs);
    }
    arena.top = top;
  }

  /** Each member has the latest scores of its own `share` of the outputs, and gets the others'. */
  swapScores(team: Team, share: number): void {
    const { arena } = this.space;
    const messages = team.swap(arena.bytes(this.scoresOf(team.member * share), share * this.outputBytes));
    messages.forEach((message, member) => {
      const count = clamp(this.outputs - member * share, 0, share);
      arena.write(this.scoresOf(member * share), message.subarray(0, count * this.outputBytes));
    });
  }

  copySums(target: Float64Array): void {
    target.set(this.space.arena.floats.subarray(this.sums / 8, this.sums / 8 + target.length));
  }

  private scoresOf(output: number): number {
    return this.scores + output * this.outputBytes;
  }

  /** It must be called before each round, whose gradients use what it leaves. */
  measure(): RoundLoss {
    return { train: this.meanLoss(this.fitted), validation: this.meanLoss(this.evaluated) };
  }

  /** Fills the workspace's records for one output's tree. */
  quantise(round: number, output: number): { valueScale: number; weightScale: number } {
    const { arena, shard, address } = this.space;
    arena.kernels.differentiate(this.address, shard.fitCount, output, Number(round === 0), this.largest);
    let [gradient, hessian] = [0, 0];
    for (const own of this.team.swapNumbers(arena.floats.subarray(this.largest / 8, this.largest / 8 + 2)))
      [gradient, hessian] = [Math.max(gradient, own[0]), Math.max(hessian, own[1])];
    const valueScale = scaleFor(gradient, VALUE_LIMIT);
    const weightScale = scaleFor(hessian, this.weightLimit);
    arena.kernels.quantise(this.address, address, shard.fitCount, output, valueScale, weightScale);
    return { valueScale, weightScale };
  }

  private meanLoss({ blocks, blockCount, weight, offset }: Part): number {
    if (blockCount === 0) return NaN;
    const { size } = this.team;
    const own = new Float64Array(Math.ceil(blockCount / size));
    blocks.forEach(({ first, count }, index) => {
      own[index] = this.space.arena.kernels.sumLoss(this.address, first, count);
    });
    const sums = this.team.swapNumbers(own);
    let loss = 0;
    for (let block = 0; block < blockCount; block++) loss += sums[block % size][Math.floor(block / size)];
    return loss / weight + offset;
  }
}
