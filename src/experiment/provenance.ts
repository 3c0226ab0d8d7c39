import type { Provenance } from "../pipeline/provenance.ts";
import type { Plan } from "./plan.ts";
import type { Predicted } from "./trained.ts";

/** Of a model that learnt from `rows`. `predicted` is what it, or the model that it is a refit of, was judged on. */
export function provenanceOf(_plan: Plan, rows: Int32Array, _predicted: Predicted): Provenance {
  return { rows: rows.length };
}
