/**
 * Sums and searches a node. In a team each member searches its own share of the features. It sums just those or, if
 * the rows are divided too, sums its own rows over all the features and gathers the others' sums of its share.
 */
import { countBelow } from "../../../base/sort.ts";
import type { Bounds } from "../../trees/constraints.ts";
import type { Arena } from "./arena.ts";
import type { Team } from "./team.ts";
import { type Range, type Workspace } from "./workspace.ts";

/** Byte offsets in a `Split` (assembly/split.ts), which starts with its score. */
export const SPLIT = { feature: 8, threshold: 12, missingLeft: 16, leftSet: 24, leftSums: 56 } as const;

export class Splitter {
  readonly splitBytes: number;
  private readonly inbox: number;
  private readonly rowTeam: Team;
  private readonly team: Team;
  private bounds?: Bounds;

  constructor(
    private readonly space: Workspace,
    team: Team,
  ) {
    this.rowTeam = team.dividing("rows");
    this.team = team.dividing("rows", "features");
    this.splitBytes = SPLIT.leftSums + space.totalsBytes;
    this.inbox = space.arena.allocate(
      this.rowTeam.size > 1 ? Math.max(space.histogramBytes, this.splitBytes) : 0,
    );
  }

  /** Of a tree's root, which needs room for one more sum. */
  sumTotals({ begin, end }: Range, totals: number): void {
    const { arena, address, totalsBytes, classCount } = this.space;
    arena.kernels.sumTotals(address, begin, end, totals);
    addTeamSums(arena, this.rowTeam, this.inbox, totals, totalsBytes + 8);
    if (classCount === 0) arena.kernels.setPacking(address, totals);
  }

  sumHistogram(rows: Range, features: Range, histogram: number): void {
    const { arena, address, histogramBytes } = this.space;
    const { begin, end } = this.rowTeam.size > 1 ? features : this.ownShare(features);
    arena.kernels.sumRows(address, rows.begin, rows.end, begin, end, histogram);
    addTeamSums(arena, this.rowTeam, this.inbox, histogram, histogramBytes, ...this.ownBytes(features));
  }

  /** Turns a parent's histogram into that of its other child. */
  subtract(parent: number, child: number, features: Range): void {
    const [from, to] = this.ownBytes(features);
    this.space.arena.kernels.subtractSums(parent + from, parent + from, child + from, to - from);
  }

  /** For the searches that follow. Most trees have the same bounds throughout. */
  keepWithin(bounds: Bounds): void {
    if (bounds !== this.bounds) this.space.arena.kernels.setBounds(this.space.address, ...bounds);
    this.bounds = bounds;
  }

  searchHistogram(histogram: number, features: Range, totals: number, split: number): void {
    const { arena, address } = this.space;
    const { begin, end } = this.ownShare(features);
    arena.kernels.searchHistogram(address, histogram, begin, end, totals, split);
    this.agreeOn(split);
  }

  /** Needs no histogram, but all the node's rows. */
  searchRows(rows: Range, features: Range, totals: number, split: number): void {
    const { arena, address } = this.space;
    const { begin, end } = this.ownShare(features);
    arena.kernels.searchRows(address, rows.begin, rows.end, begin, end, totals, split);
    this.agreeOn(split);
  }

  private agreeOn(split: number): void {
    const { arena } = this.space;
    if (this.team.size === 1) return;
    const scoreOf = (message: Uint8Array) => new Float64Array(message.buffer, message.byteOffset, 1)[0];
    const offers = this.team.swap(arena.bytes(split, this.splitBytes));
    arena.write(
      split,
      offers.reduce((best, offer) => (scoreOf(offer) > scoreOf(best) ? offer : best)),
    );
  }

  /** A member has the same features in every list, so that what it has kept of a tree's serves each node's. */
  private ownShare(features: Range): Range {
    const { size, member } = this.team;
    if (size === 1) return features;
    const { arena, rows } = this.space;
    const [from, to] = [features.begin / 4, features.end / 4];
    const edge = (index: number) =>
      4 * countBelow(arena.words, (rows.features.length * index) / size, false, from, to);
    return { begin: edge(member), end: edge(member + 1) };
  }

  /** The span of a histogram that holds this member's share. Unlisted features within it are never read. */
  private ownBytes(features: Range): [from: number, to: number] {
    const { arena, offsets } = this.space;
    const { begin, end } = this.ownShare(features);
    return begin < end
      ? [offsets[arena.words[begin >>> 2]], offsets[arena.words[(end >>> 2) - 1] + 1]]
      : [0, 0];
  }
}

/** Offers `length` bytes of sums, and adds the others' to those between `from` and `to`. */
export function addTeamSums(
  arena: Arena,
  team: Team,
  inbox: number,
  sums: number,
  length: number,
  from = 0,
  to = length,
): void {
  if (team.size === 1) return;
  team.swap(arena.bytes(sums, length)).forEach((message, member) => {
    if (member === team.member) return;
    arena.write(inbox, message.subarray(from, to));
    arena.kernels.addSums(sums + from, inbox, to - from);
  });
}
