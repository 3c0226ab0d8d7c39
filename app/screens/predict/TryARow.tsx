import type { ModelSummary } from "../../../src/worker/api.ts";
import { Disclosure } from "../../components/fields.tsx";
import { WhatIfPanel } from "../results/explain/WhatIfPanel.tsx";

export function TryARow({ model }: { model: ModelSummary }) {
  return (
    <Disclosure summary="What if: type in one row">
      <WhatIfPanel
        key={model.id}
        model={model.id}
        subject={model}
        note="A blank counts as a missing value."
      />
    </Disclosure>
  );
}
