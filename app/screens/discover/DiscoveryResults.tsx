import { ArrowRight, Download, Shapes } from "lucide-react";
import type { DiscoveryReport } from "../../../src/discover/report.ts";
import { groupName } from "../../../src/present/figures/discovery.ts";
import type { StoredDiscovery } from "../../../src/storage/project.ts";
import { engine } from "../../../src/worker/client.ts";
import { RowMap } from "../../charts/RowMap.tsx";
import { Button, LinkButton } from "../../components/Button.tsx";
import { Heading } from "../../components/Card.tsx";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { Note, Notices, Problem, Warnings } from "../../components/Notices.tsx";
import { discoveryIn, held, slotOf, useDerived } from "../../state/engine/cache.ts";
import { useTable } from "../../state/engine/open-tables.ts";
import { HELD, useQuery } from "../../state/engine/use-query.ts";
import { jobOf, JOBS } from "../../state/experiment/job.ts";
import { downloadTable } from "../../state/files/downloads.ts";
import { discoveryOf, fileStem, isDiscoveryOf } from "../../state/project/document.ts";
import { useEntry, useExperiment } from "../../state/project/store.ts";
import { scoreWithFound } from "../../state/runs/discovery.ts";
import { useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { FoundExports } from "./FoundExports.tsx";
import { Groups } from "./Groups.tsx";
import { OddRows } from "./OddRows.tsx";

function Shown({ stored, id, report }: { stored: StoredDiscovery; id: string; report: DiscoveryReport }) {
  const [entry, data, experiment] = [useEntry(), useTable(), useExperiment()];
  const isCurrent = isDiscoveryOf(stored, entry);
  const { clusters, features } = report;
  const names = clusters && experiment.clusters?.names;
  const found = { id, names, stem: `${fileStem(stored.dataFile.name)}-${clusters ? "groups" : "unusual"}` };
  const asked = useQuery(
    engine.discoveredRows,
    isCurrent && data && [id, data.id, stored.experiment, names],
    { ...HELD, settleMs: names && 300 },
  );
  const rows = asked.value;
  const { categorical, numeric } = stored.experiment;
  const labels = clusters && new Map(clusters.groups.map((_, at) => [String(at + 1), groupName(names, at)]));
  const request = { features, categorical, numeric, colour: rows?.columns[0].name };
  const map = rows && <RowMap table={rows} request={request} labels={labels} />;
  const view = clusters ? undefined : { order: { column: "outlier_score", descending: true } };
  return (
    <>
      {!isCurrent && (
        <Note>The data or the set-up has changed since. Press {JOBS[report.task].verb} to renew this.</Note>
      )}
      <Warnings notices={report.notices} withRemedies={isCurrent} />
      <Heading
        title={clusters ? "Groups" : "Unusual rows"}
        note={report.verdict}
        actions={
          <>
            <FoundExports
              found={found}
              stored={stored}
              isGroups={clusters !== undefined}
              data={isCurrent ? data : undefined}
            />
            <Button onClick={() => scoreWithFound(found)}>
              Score another file
              <ArrowRight />
            </Button>
            <Button
              look="primary"
              disabled={!rows || asked.stale}
              onClick={() => downloadTable(rows!.id, `${found.stem}.csv`, { view })}
            >
              <Download />
              Download rows
            </Button>
          </>
        }
      />
      {asked.error && <Problem>{asked.error}</Problem>}
      {clusters ? (
        <Groups report={report} clusters={clusters} map={map} />
      ) : (
        <OddRows report={report} map={map} />
      )}
      <Notices notices={report.notices.filter(({ serious }) => !serious)} withRemedies={isCurrent} />
    </>
  );
}

export default function DiscoveryResults() {
  const stored = discoveryOf(useEntry());
  const { verb } = JOBS[jobOf(useExperiment())];
  const doing = useView(({ work }) => work?.doing);
  const open = useDerived(() => stored && held(discoveryIn(stored.packed)));
  const error = useDerived(() => stored && slotOf(discoveryIn(stored.packed))?.error);
  if (doing) return <Busy>{doing}…</Busy>;
  if (!stored) {
    return (
      <EmptyState
        icon={<Shapes />}
        title="No results yet"
        actions={<LinkButton to="train">Look over the columns</LinkButton>}
      >
        Press {verb}. It needs no target.
      </EmptyState>
    );
  }
  if (!open) return error === undefined ? <Busy>Loading the results…</Busy> : <Problem>{error}</Problem>;
  return (
    <div className={layout.page}>
      <Shown key={open.id} stored={stored} {...open} />
    </div>
  );
}
