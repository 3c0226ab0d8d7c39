/**
 * Grows a group of fits together, in stretches of tree batches. While the device works on one stretch, the host hears
 * how the one before went, and decodes the trees of the one before that.
 */
import { GpuError } from "../../../base/errors.ts";
import { pause } from "../../../base/pause.ts";
import type { Tree } from "../../trees/tree.ts";
import type { Gpu } from "../gpu.ts";
import { Session } from "../session.ts";
import { decodeTree } from "./decode.ts";
import type { Fit } from "./fit.ts";
import { treeBatchGrower } from "./grower.ts";
import { channelCount, NONE } from "./kernels.ts";
import { layOut } from "./layout.ts";
import { structOf } from "./structs.ts";
import { jobRecords, type Workspace, workspaceFor } from "./workspace.ts";

interface Stretch {
  /** Its first tree batch, and its first node record. */
  first: number;
  firstRecord: number;
  /** The record after each tree batch's last. */
  ends: Uint32Array;
  losses: Uint32Array;
  /** Asked for once `ends` says how many there are. */
  records?: Uint32Array;
}

type OnGrown = (job: number, trees: Tree[]) => void;

class Group {
  private nextTreeBatch = 0;
  /** Of each member that is not finished, by its place. */
  private readonly trees: Map<number, Tree[]>;
  /** Those that want no more trees. */
  private readonly stopped = new Set<number>();

  constructor(
    private readonly space: Workspace,
    private readonly onGrown: OnGrown,
  ) {
    this.trees = new Map(space.members.map((_, job) => [job, []]));
  }

  async run(): Promise<void> {
    const { session } = this.space;
    const grow = await treeBatchGrower(this.space);
    let [sent, heard]: (Stretch | undefined)[] = [];
    for (;;) {
      const queued = await this.queueStretch(grow);
      // Members leave with their trees before the session ends, so its faults must be known by then.
      await session.gpu.checked(session.arrival());
      if (sent) await this.hear(sent);
      if (heard) await this.decode(heard);
      if (this.trees.size === 0) return;
      await session.send();
      [sent, heard] = [queued, sent];
    }
  }

  private async queueStretch(
    grow: Awaited<ReturnType<typeof treeBatchGrower>>,
  ): Promise<Stretch | undefined> {
    const { session, layout, members, buffers } = this.space;
    const { stretchLength, nodeCapacity, jobCount, lossCount } = layout.sizes;
    const first = this.nextTreeBatch;
    for (; this.nextTreeBatch < first + stretchLength; this.nextTreeBatch++) {
      const growing = members.filter(
        ({ treeCount, batchTrees }) => treeCount > this.nextTreeBatch * batchTrees,
      );
      if (growing.length === 0) break;
      await grow(growing);
    }
    const length = this.nextTreeBatch - first;
    if (length === 0) return undefined;
    return {
      first,
      firstRecord: ((first / stretchLength) % 2) * stretchLength * nodeCapacity,
      ends: await session.read(buffers.ends, length),
      losses: await session.read(buffers.losses, 2 * length * jobCount * lossCount),
    };
  }

  /** Passes on the stretch's losses, and asks for its nodes. */
  private async hear(stretch: Stretch): Promise<void> {
    const { session, layout, members, buffers } = this.space;
    const { nodeCapacity, jobCount, lossCount } = layout.sizes;
    const { ends, firstRecord } = stretch;
    if (ends.includes(NONE))
      throw new GpuError(`The GPU cannot hold a tree of more than ${nodeCapacity} splits.`);
    const { words } = structOf("Node", channelCount(layout.classCount));
    stretch.records = await session.read(
      buffers.nodes,
      words * (ends.at(-1)! - firstRecord),
      words * firstRecord,
    );

    for (const [job, member] of members.entries()) {
      if (this.stopped.has(job)) continue;
      const sumsOf = (round: number) =>
        new Float32Array(stretch.losses.buffer, 8 * (round * jobCount + job) * lossCount, 2 * lossCount);
      const kept = member.onTreeBatches(
        Array.from(ends, (_, round) => sumsOf(round)),
        member.batchTrees,
      );
      if (kept === undefined) continue;
      this.stopped.add(job);
      if (kept === member.treeCount) continue;
      member.treeCount = kept;
      session.write(buffers.jobs, jobRecords(layout, members));
    }
  }

  private async decode({ first, firstRecord, ends, records }: Stretch): Promise<void> {
    const { session, members } = this.space;
    const nodes = { records: records!, firstRecord };
    for (const [job, trees] of this.trees) {
      const member = members[job];
      const { batchTrees, firstRoot, treeCount } = member;
      while (trees.length < Math.min(treeCount, (first + ends.length) * batchTrees)) {
        const treeBatch = Math.floor(trees.length / batchTrees) - first;
        const root = (ends[treeBatch - 1] ?? firstRecord) + firstRoot + (trees.length % batchTrees);
        trees.push(decodeTree(nodes, root, member));
        await pause(session.signal);
      }
      if (trees.length < treeCount) continue;
      this.trees.delete(job);
      this.onGrown(job, trees.slice(0, treeCount));
    }
  }
}

/** Each fit is given to `onGrown` as soon as it has its trees. */
export async function growGroup(
  gpu: Gpu,
  fits: readonly Fit[],
  signal: AbortSignal,
  onGrown: OnGrown,
): Promise<void> {
  const layout = layOut(
    gpu,
    fits.map(({ shape }) => shape),
  );
  const work = async (session: Session) =>
    new Group(await workspaceFor(session, layout, fits), onGrown).run();
  await Session.run(gpu, signal, work, layout.readbackBytes);
}
