import { BACKEND_LABELS } from "../../../src/present/format.ts";
import { SelectField } from "../../components/fields.tsx";
import { act, useProject } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";

const BACKENDS = (["auto", "cpu", "webgpu"] as const).map((name) => [name, BACKEND_LABELS[name]] as const);

export function BackendField() {
  const backend = useProject((project) => project.backend);
  return (
    <div className={layout.row}>
      <SelectField inline label="Run on" value={backend} options={BACKENDS} onChange={act.chooseBackend} />
    </div>
  );
}
