import { useShallow } from "zustand/react/shallow";
import type { ModelSummary } from "../../../src/worker/api.ts";
import { FileButton } from "../../components/Button.tsx";
import { Offer } from "../../components/Offer.tsx";
import { useDerived } from "../../state/engine/cache.ts";
import { scoreFiles } from "../../state/runs/prediction.ts";
import { givenTable, projectTable } from "../../state/runs/scoring-tables.ts";

function JoinedTable({ name, columns }: ModelSummary["tables"][number]) {
  const [given, own] = useDerived(
    useShallow(() => [givenTable(name), projectTable(name)]) as () => (File | undefined)[],
  );
  return (
    <Offer
      actions={
        <FileButton label={`File for ${name}`} onFile={(file) => scoreFiles([], [{ name, file }])}>
          {(given ?? own) ? "Use another file" : "Choose its file"}
        </FileButton>
      }
    >
      {given ? (
        <>
          The model joins {name} from <strong>{given.name}</strong>, which you gave for scoring.
        </>
      ) : own ? (
        <>
          The model joins {name} from the project's <strong>{own.name}</strong>. To use a newer one, drop it
          with the file to score.
        </>
      ) : (
        <>
          The model joins the table <strong>{name}</strong> ({columns.join(", ")}). Drop its file with the one
          to score.
        </>
      )}
    </Offer>
  );
}

/** Which file each of the model's further tables comes from. */
export const JoinedTables = ({ model }: { model?: ModelSummary }) =>
  model?.tables.map((table) => <JoinedTable key={table.name} {...table} />);
