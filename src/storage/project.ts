/** The project document. Its record is the same as JSON, with a key in the place of each file or blob: its parts. */
import { z } from "zod";
import { byName } from "../base/by-name.ts";
import { quote } from "../base/words.ts";
import { thresholdReportSchema } from "../experiment/results/report.ts";
import type { RunSummary } from "../experiment/stored/run-file.ts";
import { METRIC_NAMES } from "../metrics/names.ts";
import { storedExperiment as experiment } from "./draft.ts";
import { exploreSchema } from "./explore-view.ts";

/** By key. */
export type Parts = ReadonlyMap<string, Blob>;

const amount = z.int().min(0);
const names = z.array(z.string());
const backend = z.enum(["auto", "cpu", "webgpu"]);
const metric = z.enum(METRIC_NAMES);

const trial = z.object({
  params: byName(z.union([z.number(), z.string(), z.boolean()])),
  mean: z.number().nullable(),
});
const progress = z.object({
  metric,
  models: z.array(z.object({ name: z.string(), cellCount: amount, cells: z.array(trial) })),
});

const joinKey = z.object({
  on: names,
  otherOn: names,
  isOtherUnique: z.boolean(),
  matches: z.object({ rows: amount, matched: amount, otherRows: amount, otherMatched: amount }),
});

/** Beside the document, for the list of projects, which opens no run. */
export const bestScoreSchema = z.object({ metric, score: z.number() }).optional();

export function projectSchema(parts: Parts) {
  const part = <Part>(isKind: (blob: unknown) => blob is Part) =>
    z.string().transform((key, context) => {
      const found = parts.get(key);
      if (isKind(found)) return found as Part;
      context.addIssue(`it uses the part ${quote(key)}, which it does not list`);
      return z.NEVER;
    });
  const blob = part((found) => found instanceof Blob);
  const file = part((found) => found instanceof File);

  /** By the names under which steps join them. */
  const related = z.array(z.object({ name: z.string(), file })).optional();

  /** The latest groups or unusual rows of a file, with all that they were found from. */
  const discovery = z.object({ dataFile: file, related, experiment, packed: blob });

  const projectFile = z.object({
    id: amount,
    file,
    /** The sheet, or the file of an archive, that is the table. Each one that is worked on is listed apart. */
    sheet: z.string().optional(),
    /** It was written from a query's result, so its reading options suit no other file. */
    isResult: z.boolean().optional(),
    /** Its `read` says how the file is read. */
    experiment,
    /** Test rows, in place of the experiment's split. */
    testFile: file.optional(),
    /** For a forecast: what is known of the periods ahead. */
    futureFile: file.optional(),
    /** The latest one, with all that it was made from. */
    forecast: z
      .object({ dataFile: file, futureFile: file.optional(), related, experiment, packed: blob })
      .optional(),
    clusters: discovery.optional(),
    outliers: discovery.optional(),
    related,
    /** To join it with the file whose id is `partner`: the key as each would have it as the main table. */
    offer: z.object({ partner: amount, isMain: z.boolean(), own: joinKey, partners: joinKey }).optional(),
    /** It came with the file. It is tested on if it has the target, and else scored after a run. */
    second: z
      .object({
        file,
        /** The data's columns that it has values in. */
        filled: names,
        /** Those that it lacks or leaves blank. */
        absent: names,
        /** Those of the absent ones that may well be the target. */
        suspects: names,
        /** The headings of a sample submission. */
        submission: names.optional(),
      })
      .optional(),
    /** Where a set-up that came from another version of the file does not fit, until the user has seen to it. */
    misfit: z.object({ lacking: names, droppedReading: z.boolean() }).optional(),
    // A chart's settings are not worth refusing a project for.
    explore: exploreSchema.optional().catch(undefined),
  });

  /** A run keeps its `key` from its start, through any interruption. */
  const setUp = { key: z.string(), dataFile: file, testFile: file.optional(), related, experiment };
  /** Those that the user set. */
  const thresholds = z.array(thresholdReportSchema.extend({ model: z.string() }));

  return z
    .object({
      name: z.string().min(1),
      files: z.array(projectFile),
      /** The id of the file that the screens show. */
      open: amount,
      /** An experiment from a file, until it is given data that suits it. */
      waiting: experiment.optional(),
      sql: z.string().optional(),
      /** The one that is shown comes first, then those shown before it. */
      runs: z.array(
        z.object({
          ...setUp,
          /** From 1, in the order of ending. */
          number: amount,
          started: z.iso.datetime(),
          /** From the press of Train to the last model. */
          seconds: z.number(),
          thresholds,
          packed: blob,
        }),
      ),
      /** The number of the latest run, even if it was removed. */
      runCount: amount,
      /** Runs that are going, or that a reload or a crash cut short. The checkpoints may hold more than `progress`. */
      unfinished: z.array(
        z.object({
          ...setUp,
          backend,
          checkpoints: z.array(blob),
          progress: progress.optional(),
          thresholds: thresholds.optional(),
        }),
      ),
      backend,
      /** The model that the user picked; without one, the winner is shown. */
      picked: z.string().optional(),
      /** It is `preferred` while it is in use in place of the run's. */
      loadedModel: z.object({ file, preferred: z.boolean() }).optional(),
    })
    .refine(({ files, open }) => files.some(({ id }) => id === open), "its open file is not among its files");
}

type Stored = z.infer<ReturnType<typeof projectSchema>>;

export interface ProjectRun extends Omit<Stored["runs"][number], "packed"> {
  /** Absent until the run has been packed. */
  packed?: Blob;
  /** Read from `packed`. A run that cannot be read has none, and is kept for a release that can read it. */
  results?: Omit<RunSummary, "experiment">;
}

export interface Project extends Omit<Stored, "runs"> {
  runs: ProjectRun[];
}

export type ProjectFile = Project["files"][number];
export type StoredForecast = NonNullable<ProjectFile["forecast"]>;
export type Related = NonNullable<ProjectFile["related"]>[number];
export type JoinOffer = NonNullable<ProjectFile["offer"]>;
export type StoredDiscovery = NonNullable<ProjectFile["clusters"]>;
export type SecondFile = NonNullable<ProjectFile["second"]>;
export type ExploreView = NonNullable<ProjectFile["explore"]>;
export type Unfinished = Project["unfinished"][number];
export type Progress = z.infer<typeof progress>;
export type BestScore = z.infer<typeof bestScoreSchema>;
/** All that a run is made from. */
export type SetUp = Pick<Unfinished, "dataFile" | "testFile" | "related" | "experiment">;
