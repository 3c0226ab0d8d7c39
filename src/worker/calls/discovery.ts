import { InputError } from "../../base/errors.ts";
import type { Notice, Remedy } from "../../base/notice.ts";
import { isDiscovery } from "../../base/task.ts";
import type { BackendChoice } from "../../compute/backend.ts";
import { discoveryFromFile, discoveryToFile } from "../../discover/file.ts";
import { discoveredRows, withNames } from "../../discover/output.ts";
import { planDiscovery, type DiscoveryExperiment } from "../../discover/plan.ts";
import type { DiscoveryReport } from "../../discover/report.ts";
import { runDiscovery } from "../../discover/run.ts";
import type { ColumnRole } from "../../experiment/plan/columns.ts";
import { preparedTable } from "../../experiment/plan/prepared.ts";
import { checkExperiment } from "../../experiment/spec/parse.ts";
import type { Experiment } from "../../experiment/spec/schema.ts";
import { modelToText } from "../../pipeline/model-file.ts";
import type { EngineState } from "../engine-state.ts";

/** What `discover` would do. */
export interface DiscoveryReview {
  columns: ColumnRole[];
  notices: Notice[];
  problem?: string;
  remedies?: Remedy[];
}

export interface OpenDiscovery {
  id: string;
  report: DiscoveryReport;
}

/** Of the groups, the largest first. A blank keeps "Group 1"; left out, those of the experiment that was run. */
type Names = readonly string[] | undefined;

const LANE = "discovery";

function checked(given: Experiment): DiscoveryExperiment {
  const experiment = checkExperiment(given);
  if (isDiscovery(experiment)) return experiment;
  throw new InputError('The task must be "clusters" or "outliers".');
}

export function discoveryCalls(state: EngineState) {
  const { discoveries, cancellation } = state;
  const named = (id: string, names: Names) => withNames(discoveries.get(id), names);

  return {
    async reviewDiscovery(tableId: string, experiment: Experiment): Promise<DiscoveryReview> {
      let review: DiscoveryReview = { columns: [], notices: [] };
      try {
        await planDiscovery(state.sourceOf(tableId), checked(experiment), {
          ...cancellation.enter("review"),
          onRoles: ({ roles, notices }) => (review = { columns: roles, notices }),
        });
        return review;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { ...review, problem: error.message, remedies: error.remedies };
      }
    },

    /** Gives the result as a file, for `openDiscovery`. */
    async discover(
      tableId: string,
      experiment: Experiment,
      backend: BackendChoice,
      onProgress: (fraction: number) => void,
    ) {
      const stoppable = cancellation.enter(LANE);
      const plan = await planDiscovery(state.sourceOf(tableId), checked(experiment), stoppable);
      const control = { pool: state.host.pool, backend, signal: stoppable.signal, onProgress };
      return discoveryToFile(
        await state.withHardware((hardware) => runDiscovery(plan, { ...control, hardware })),
      );
    },

    stopDiscovery: async () => cancellation.cancel(LANE, new InputError("The search was stopped.")),

    /** Release it after use. */
    async openDiscovery(file: Blob): Promise<OpenDiscovery> {
      const found = await discoveryFromFile(file);
      return { id: discoveries.put(found), report: found.report };
    },

    /** The prepared rows, after the columns that the model adds. Release it after use. */
    async discoveredRows(id: string, tableId: string, experiment: Experiment, names?: Names) {
      const { fileSignal: signal, patternPool } = cancellation;
      const { model } = named(id, names);
      const { table } = await preparedTable(state.sourceOf(tableId).table, experiment, {
        signal,
        patternPool,
      });
      return state.registerTable(await discoveredRows(model, table, signal), []);
    },

    discoveryModel: async (id: string, names?: Names) =>
      new Blob([modelToText(named(id, names).model)], { type: "application/json" }),

    /** `tableId` is the table that it was found in. For ONNX, give `discoveryModel` to `loadModel`. */
    async discoverySpark(id: string, tableId: string) {
      const { model, experiment } = discoveries.get(id);
      const { fileSignal: signal, patternPool } = cancellation;
      const { groupsScript } = await import("../../export/spark/groups.ts");
      return groupsScript(
        await planDiscovery(state.sourceOf(tableId), checked(experiment), { signal, patternPool }),
        model,
      );
    },

    async discoveryHtml(id: string, names: Names, dataName: string) {
      const found = named(id, names);
      const { discoveryHtml } = await import("../../export/report/discovery.ts");
      return new Blob([discoveryHtml(found, { data: dataName })], { type: "text/html" });
    },
  };
}
