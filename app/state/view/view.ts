/** The one store of passing state: what is going on in this tab, and is neither saved nor undone. */
import { create } from "zustand";
import type { RaceProgress } from "../../../src/benchmark/race.ts";
import type { SizeName } from "../../../src/benchmark/sizes.ts";
import type { RowChoice } from "../../../src/experiment/results/what-if-rows.ts";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { ChosenContents } from "../../../src/io/source.ts";
import type { Step } from "../../../src/prepare/step.ts";
import type { Studio } from "../../../src/storage/explore-view.ts";
import type { Related } from "../../../src/storage/project.ts";
import type { ModelSummary, Scored, SqlResult, TableSummary } from "../../../src/worker/api.ts";
import type { BenchmarkOutcome } from "../../../src/worker/calls/benchmark.ts";
import type { Filled } from "../../screens/prepare/forms/catalogue.ts";
import type { LiveRun } from "../runs/live-run.ts";
import { screenInUrl, type Screen } from "./screens.ts";

/** Something that can be done about a failure. */
export interface WayOn {
  label: string;
  take(): void;
}

export interface UnreadFile {
  file: File;
  /** The options that it was tried with. */
  read?: ReadOptions;
  open(read: ReadOptions): Promise<unknown>;
}

export interface ScoredFile extends Scored {
  file: File;
  chosen?: ChosenContents;
  interval?: number;
  /** Those that were joined, and those of them that came for the scoring, rather than from the project. */
  tables: Related[];
  given: Related[];
  /** It may have been released since. */
  model: ModelSummary;
  /** The `scoringKey` at the time. */
  key: string;
}

/** Why the work is not being saved. It has "diverged" when a tab that has since closed saved other changes. */
export type Obstacle = {
  kind: "full" | "unavailable" | "elsewhere" | "diverged" | "failed";
  message?: string;
};

/** "repeating" leaves a run for the user to resume; "halted" opens nothing until the user asks. */
export type Recovery = "reopened" | "resumed" | "repeating" | "halted";

/** A step in its form. It is not part of the experiment until it is applied. */
export interface Draft {
  /** Absent for a new step, which goes last. */
  original?: Step;
  /** Absent until the original has been changed. */
  filled?: Filled;
}

/** It ends when another project is opened. */
interface AboutProject {
  /** While it is set, this file's reading options take the place of the screen. */
  unread?: UnreadFile & { problem: string };
  /** By the id of their file. */
  stepDrafts?: Record<number, Draft | undefined>;
  shownSteps?: { of: Step[]; count: number };
  scored?: ScoredFile;
  /** Tables to join that came before any file to score. */
  tablesAhead?: Related[];
  /** The key of the run whose rows with no target were asked for. */
  blanksOf?: string;
  /** The level of the prediction intervals that are asked for. */
  interval?: number;
  /** The row in the what-if form. `owner` is the id of its run or loaded model, and `edits` go by column name. */
  whatIf?: { owner: string; choice: RowChoice; edits: ReadonlyMap<string, string> };
  /** The query that is going. */
  query?: { isStopping: boolean };
  /** The last one with rows, and the `sourcesKey` of its tables. It stays through errors and stops. */
  queryResult?: SqlResult & { table: TableSummary; of: string };
  /** How results are charted. */
  queryChart?: Studio;
  /** What became of the last query, if it gave no rows. */
  queryOutcome?: { failed: boolean; message: string };
}

interface View {
  screen: Screen;
  /** How often the user has chosen a screen. */
  screenChoices: number;
  theme?: "light" | "dark";
  busy?: { label: string; fraction?: number };
  stopReading?: () => void;
  failure?: { title: string; message: string; waysOn?: WayOn[] };
  recovery?: Recovery;
  offersUpdate?: boolean;
  worksOffline?: boolean;
  /** The leaderboard has each model's settings, time and back end. */
  showsSettings?: boolean;
  /** No screen is shown until the project has its data and models. */
  isOpening?: boolean;
  /** The open project's id in the browser's storage. */
  projectId?: string;
  /** There are changes that the storage lacks. */
  unsaved?: boolean;
  obstacle?: Obstacle;
  /** That a browser has no storage is said once. */
  hidesBanner?: boolean;
  live?: LiveRun;
  /** A forecast, or a search for groups or unusual rows, that is going. */
  work?: { doing: string; fraction: number; stop(): void };
  stopping?: boolean;
  /** Runs that have ended are being packed for the storage. */
  packing?: Promise<unknown>;
  /** Counts the requests to turn to What if. */
  whatIfOpenings: number;
  /** Goes up when the SQL tables should be listed again: any query may have made or dropped one. */
  listings: number;
  benchmark: { size?: SizeName; live?: RaceProgress; stopping?: boolean; outcome?: BenchmarkOutcome };
}

export const NOTHING_ABOUT_PROJECT: Record<keyof AboutProject, undefined> = {
  unread: undefined,
  stepDrafts: undefined,
  shownSteps: undefined,
  scored: undefined,
  tablesAhead: undefined,
  blanksOf: undefined,
  interval: undefined,
  whatIf: undefined,
  query: undefined,
  queryResult: undefined,
  queryChart: undefined,
  queryOutcome: undefined,
};

export const useView = create<View & AboutProject>(() => ({
  screen: screenInUrl(),
  screenChoices: 0,
  whatIfOpenings: 0,
  listings: 0,
  benchmark: {},
}));

export const { getState: view, setState: setView } = useView;
