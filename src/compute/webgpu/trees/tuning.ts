/** Sizes that suit the kind of adapter. None of them changes which trees are grown. */
import { type Gpu, isSoftware } from "../gpu.ts";

const HARDWARE = {
  /** Of a workgroup in any kernel but the histogram, and the rows that it takes when it passes over rows. */
  threads: 64,
  chunkRows: 2048,
  /** The 16 KiB of workgroup memory that every device has. */
  tileWords: 4096,
  /** Where the device has more, a tile may be this many times as large, with as many times the threads. */
  mostTileScale: 3,
  histogramThreads: 256,
  /** The most that stride over a list: enough to fill a large card. Primes, so that none meets only one kind of item. */
  workgroups: 4093,
  histogramWorkgroups: 1021,
  /** At 10 µs each, these outlast a readback even if they have nothing to do. */
  stretchDispatches: 2000,
};

/** Firefox does not name its adapter. Its compiler, naga, may zero each workgroup's memory on a single thread. */
const UNNAMED: typeof HARDWARE = {
  ...HARDWARE,
  mostTileScale: 1,
  workgroups: 1021,
  histogramWorkgroups: 251,
};

/** SwiftShader pays for idle threads, and for a workgroup's memory × its threads: 7 ms at the sizes above. */
const SOFTWARE: typeof HARDWARE = {
  threads: 4,
  chunkRows: 128,
  tileWords: 1024,
  mostTileScale: 1,
  histogramThreads: 4,
  workgroups: 7,
  histogramWorkgroups: 7,
  stretchDispatches: 220,
};

export function tuningOf(gpu: Gpu): typeof HARDWARE {
  if (isSoftware(gpu)) return SOFTWARE;
  return gpu.info.vendor || gpu.info.description ? HARDWARE : UNNAMED;
}
