import type { Size } from "./works.ts";

/** The largest has 0.9 GB of columns, which a tab can hold. */
export const SIZES = {
  tiny: { rows: 2000, features: 8, rounds: 8 },
  small: { rows: 100_000, features: 28, rounds: 100 },
  medium: { rows: 1_000_000, features: 28, rounds: 100 },
  large: { rows: 4_000_000, features: 28, rounds: 100 },
} satisfies Record<string, Size>;

export type SizeName = keyof typeof SIZES;
