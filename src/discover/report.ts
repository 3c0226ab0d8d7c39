/** What finding groups or unusual rows gives: `tabfit run --json`. */
import { z } from "zod";
import { DISCOVERY_NAMES } from "../base/task.ts";
import { noticeSchema } from "../experiment/results/report.ts";

const amount = z.int().min(0);

const traitSchema = z.object({
  column: z.string(),
  /** With it, `value` and `overall` are the shares of rows that have it. */
  level: z.string().optional(),
  /** They are then seconds since 1970. */
  isTime: z.boolean().optional(),
  /** The mean in the group, and of all rows. */
  value: z.number(),
  overall: z.number(),
  /** Their difference in standard deviations, of a skewed amount once it is tamed. */
  size: z.number(),
});

const groupSchema = z.object({
  name: z.string(),
  size: amount,
  sentence: z.string(),
  /** The largest first. */
  traits: z.array(traitSchema),
});

const trialSchema = z.object({
  count: z.int().min(2),
  /** Where a sample was used, scaled to all rows. */
  inertia: z.number(),
  silhouette: z.number(),
  /** The silhouette of like rows with no groups. */
  reference: z.number(),
});

const oddRowSchema = z.object({
  /** In the file, from 1. */
  row: z.int().min(1),
  score: z.number(),
  reasons: z.array(z.object({ column: z.string(), value: z.string(), usual: z.string() })),
});

export const discoveryReportSchema = z.object({
  version: z.literal(1),
  task: z.enum(DISCOVERY_NAMES),
  features: z.array(z.string()),
  rows: z.object({ read: amount, prepared: amount }),
  notices: z.array(noticeSchema),
  backend: z.enum(["cpu", "webgpu"]),
  backendReason: z.string(),
  seconds: z.number(),
  verdict: z.string(),
  clusters: z
    .object({
      count: z.int().min(1),
      /** Whether the rows fall into groups at some count, whichever was used. */
      hasGroups: z.boolean(),
      tried: z.array(trialSchema),
      /** By falling size. The first is `cluster` 1. */
      groups: z.array(groupSchema),
    })
    .optional(),
  outliers: z
    .object({
      /** The oddest first. */
      rows: z.array(oddRowSchema),
      histogram: z.object({ edges: z.array(z.number()), counts: z.array(amount) }),
    })
    .optional(),
});

export type DiscoveryReport = z.infer<typeof discoveryReportSchema>;
export type Trait = z.infer<typeof traitSchema>;
export type Group = z.infer<typeof groupSchema>;
export type Trial = z.infer<typeof trialSchema>;
export type OddRow = z.infer<typeof oddRowSchema>;
