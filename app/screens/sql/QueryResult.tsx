import { ChartColumn, Download, FolderOpen, Table } from "lucide-react";
import { Suspense, useState } from "react";
import type { Studio } from "../../../src/storage/explore-view.ts";
import type { SqlResult, TableSummary } from "../../../src/worker/api.ts";
import { count } from "../../../src/worker/declarations.ts";
import { Button } from "../../components/Button.tsx";
import { Heading } from "../../components/Card.tsx";
import { Busy } from "../../components/EmptyState.tsx";
import { ErrorBoundary } from "../../components/ErrorBoundary.tsx";
import { lazyPart } from "../../components/lazy-part.tsx";
import { Notices } from "../../components/Notices.tsx";
import { DataTable } from "../../components/table/DataTable.tsx";
import { downloadTable } from "../../state/files/downloads.ts";
import { openResultAsData } from "../../state/sql/queries.ts";
import { setView, useView } from "../../state/view/view.ts";

const ChartPicker = lazyPart(async () => ({
  default: (await import("../explore/ChartStudio.tsx")).ChartPicker,
}));

const FIRST_CHART: Studio = { kind: "bar", choices: {} };

const unmarked = () => false;

interface QueryResultProps {
  result: SqlResult & { table: TableSummary };
  /** A later query is running or gave no rows, or the tables have changed since. */
  isEarlier: boolean;
}

export function QueryResult({ result: { table, notices, seconds }, isEarlier }: QueryResultProps) {
  const [charted, setCharted] = useState(false);
  const studio = useView((state) => state.queryChart) ?? FIRST_CHART;
  const isEmpty = table.rowCount === 0;
  const sizes = [
    count(table.rowCount, "row"),
    count(table.columns.length, "column"),
    `${seconds.toFixed(2)} s`,
  ];
  return (
    <>
      <Heading
        title={isEarlier ? "Earlier result" : "Result"}
        note={<span role="status">{sizes.join(" · ")}</span>}
        actions={
          <>
            <Button look="quiet" aria-pressed={!charted} onClick={() => setCharted(false)}>
              <Table />
              Rows
            </Button>
            <Button look="quiet" aria-pressed={charted} onClick={() => setCharted(true)}>
              <ChartColumn />
              Chart
            </Button>
            <Button aria-label="Download as CSV" onClick={() => downloadTable(table.id, "result.csv")}>
              <Download />
              CSV
            </Button>
            <Button disabled={isEmpty} onClick={() => openResultAsData(table)}>
              <FolderOpen />
              Open as data
            </Button>
          </>
        }
      />
      <Notices notices={notices} />
      {charted && !isEmpty ? (
        <ErrorBoundary>
          <Suspense fallback={<Busy>Loading…</Busy>}>
            <ChartPicker
              key={table.id}
              table={table}
              studio={studio}
              onChange={(queryChart) => setView({ queryChart })}
            />
          </Suspense>
        </ErrorBoundary>
      ) : (
        <DataTable label="Query result" table={table} marked={unmarked} />
      )}
    </>
  );
}
