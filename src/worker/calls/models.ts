import { DISCOVERY_TASKS, isDiscovery, TASKS, type DiscoveryTask, type Task } from "../../base/task.ts";
import { claimOf } from "../../experiment/run/provenance.ts";
import { DESCRIPTIONS } from "../../models/catalogue.ts";
import { goalOf, type Scorer } from "../../pipeline/finder.ts";
import { needsOf } from "../../pipeline/gathering.ts";
import { usualLevels } from "../../pipeline/intervals.ts";
import { modelToText, scorerFromText } from "../../pipeline/model-file.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { ColumnType } from "../../table/column.ts";
import type { EngineState } from "../engine-state.ts";

export type ModelSummary = Described & ({ task: Task; kind: Pipeline["kind"] } | { task: DiscoveryTask });

interface Described {
  id: string;
  name: string;
  /** Such as "Random forest". */
  method: string;
  /** Empty where the task has none. */
  target: string;
  classes: readonly string[];
  /** Binary: a row is positive when its probability is above this. */
  threshold?: number;
  /** Of the prediction intervals that it can give; often none. */
  intervalLevels: number[];
  /** How many rows it learnt from, where its file says. */
  rows?: number;
  /** The columns that a file must have to be scored. */
  inputs: { name: string; type: ColumnType }[];
  /** Those that it joins. */
  tables: { name: string; columns: string[] }[];
}

export function modelCalls(state: EngineState) {
  const { models } = state;

  function registerModel(pipeline: Scorer): ModelSummary {
    const { name } = pipeline;
    const own = isDiscovery(pipeline)
      ? { task: pipeline.task, method: DISCOVERY_TASKS[pipeline.task].method }
      : { task: pipeline.task, kind: pipeline.kind, method: DESCRIPTIONS[pipeline.kind].label };
    const { target, classes, threshold, intervals } = goalOf(pipeline);
    const needs = needsOf(pipeline);
    const inputs = needs.inputs.map((input) => ({ name: input.name, type: input.type }));
    const tables = needs.tables.map((table) => ({
      name: table.name,
      columns: table.inputs.map((input) => input.name),
    }));
    const intervalLevels = usualLevels(intervals);
    const rows = pipeline.provenance?.rows;
    const id = models.put(pipeline);
    return { id, name, ...own, target, classes, threshold, intervalLevels, rows, inputs, tables };
  }

  return {
    /** Takes a finished model out of its run; it lives until it is released. */
    async keepModel(run: string, name: string, threshold?: number): Promise<ModelSummary> {
      const pipeline = await state.delivered(run, name);
      if (!TASKS[pipeline.task].hasThreshold || threshold === undefined) return registerModel(pipeline);
      const { plan, model } = state.finished(run, name);
      const { provenance } = pipeline;
      const claim = plan ? claimOf(plan, model.predicted, threshold) : provenance?.claim;
      return registerModel({ ...pipeline, threshold, provenance: provenance && { ...provenance, claim } });
    },

    saveModel: async (id: string) => new Blob([modelToText(models.get(id))], { type: "application/json" }),

    /** The notices say what stays outside the graph. */
    async exportOnnx(id: string) {
      const pipeline = models.get(id);
      const { exportOnnx } = await import("../../export/onnx/export.ts");
      const { bytes, notices } = await exportOnnx(pipeline);
      return { file: new Blob([bytes], { type: "application/octet-stream" }), notices };
    },

    loadModel: async (file: File): Promise<ModelSummary> => registerModel(scorerFromText(await file.text())),
  };
}
