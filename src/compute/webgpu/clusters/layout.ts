import { total } from "../../../base/arrays.ts";
import type { Grouping, Points } from "../../clusters/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { submissionWork } from "../session.ts";
import { tuningOf } from "../trees/tuning.ts";

/** Of a line, after its values. shared.wgsl describes the lines. */
export const FIELDS = 3;

/** Float32 counts rows exactly up to the first; the second is what any device has room for, and the third a grid's height. */
const MOST = { rows: 2 ** 24, tableBytes: 2 ** 30, runs: 65_535 };
/** One thread adds up a sum's blocks. */
const MOST_BLOCKS = 256;

/** Where a job's runs lie in the device's buffers, and how its rows are divided. */
export class Layout {
  readonly counts: number[];
  readonly firstLines: number[] = [];
  readonly lines: number;
  readonly lineFloats: number;
  /** A chunk of rows has its own buffer and its own dispatch. */
  readonly chunkRows: number;
  /** Each has its own partial sums, and takes every so manyth tile of a chunk. */
  readonly blocks: number;
  /** The cells that one row makes a pass visit. */
  readonly rowWork: number;
  readonly fits: boolean;
  private readonly width: number;

  constructor(
    gpu: Gpu,
    { rowCount, width }: Points,
    private readonly starts: Float32Array[],
  ) {
    const { threads, workgroups } = tuningOf(gpu);
    this.width = width;
    this.counts = starts.map(({ length }) => length / width);
    this.lines = 0;
    for (const count of this.counts) {
      this.firstLines.push(this.lines);
      this.lines += count + 1;
    }
    this.lineFloats = width + FIELDS;
    this.rowWork = width * total(this.counts);
    const affordable = threads * Math.ceil(submissionWork(gpu) / this.rowWork / threads);
    this.chunkRows = Math.min(rowCount, affordable, Math.floor(gpu.bindingBytes / (4 * width)));
    this.blocks = Math.min(
      MOST_BLOCKS,
      Math.ceil(workgroups / starts.length),
      Math.ceil(this.chunkRows / threads),
      Math.floor(gpu.bindingBytes / (4 * this.lines * this.lineFloats)),
    );
    this.fits =
      this.blocks > 0 &&
      rowCount <= MOST.rows &&
      4 * rowCount * width <= MOST.tableBytes &&
      starts.length <= MOST.runs;
  }

  firstCentres(): Float32Array {
    const { width, lineFloats } = this;
    const centres = new Float32Array(this.lines * lineFloats);
    for (const [run, start] of this.starts.entries()) {
      for (let group = 0; group < this.counts[run]; group++)
        centres.set(
          start.subarray(group * width, (group + 1) * width),
          (this.firstLines[run] + group) * lineFloats,
        );
    }
    return centres;
  }

  groupingsIn(centres: Float32Array): Grouping[] {
    const { width, lineFloats } = this;
    return this.counts.map((count, run) => {
      const line = (group: number) => centres.subarray((this.firstLines[run] + group) * lineFloats);
      const groups = Array.from({ length: count }, (_, group) => line(group));
      return {
        centres: Float64Array.from(groups.flatMap((own) => [...own.subarray(0, width)])),
        inertia: line(count)[width],
        sizes: groups.map((own) => own[width]),
      };
    });
  }
}
