import { useState, type ReactNode } from "react";
import type { DiscoveryReport } from "../../../src/discover/report.ts";
import { countFigure, groupColour, groupFigure, groupName } from "../../../src/present/figures/discovery.ts";
import { formatCount, formatPercent } from "../../../src/present/format.ts";
import { FigureCard } from "../../charts/FigureCard.tsx";
import { Card } from "../../components/Card.tsx";
import { SelectField, TextInput } from "../../components/fields.tsx";
import { ModelDot } from "../../components/ModelDot.tsx";
import { act, useExperiment } from "../../state/project/store.ts";
import { discover } from "../../state/runs/discovery.ts";
import layout from "../../styles/layout.module.css";
import styles from "./discover.module.css";

interface GroupsProps {
  report: DiscoveryReport;
  clusters: NonNullable<DiscoveryReport["clusters"]>;
  map: ReactNode;
}

const LISTED_COUNTS = 20;

function CountField({ count }: { count: number }) {
  const asked = useExperiment().clusters?.count;
  const counts = new Set([...Array.from({ length: LISTED_COUNTS - 1 }, (_, at) => at + 2), asked ?? 2]);
  function choose(choice: string) {
    act.editClusters({ count: Number(choice) || undefined });
    void discover();
  }
  return (
    <SelectField
      inline
      label="Number of groups"
      value={String(asked ?? "")}
      options={[
        ["", asked ? "Let Tabfit choose" : `${count} (chosen)`],
        ...[...counts].map((one) => [String(one), String(one)] as const),
      ]}
      onChange={choose}
    />
  );
}

export function Groups({ report, clusters, map }: GroupsProps) {
  const [shown, setShown] = useState(0);
  const names = useExperiment().clusters?.names;
  const groups = clusters.groups.map((group, at) => ({ ...group, name: groupName(names, at) }));
  function rename(place: number, name: string) {
    const next = groups.map((_, at) => (at === place ? name : (names?.[at] ?? "")));
    act.editClusters({ names: next.some(Boolean) ? next : undefined });
  }
  return (
    <>
      <Card
        title="Each group"
        note="Give them names of your own: they go into the download and the model."
        actions={<CountField count={clusters.count} />}
      >
        <ul aria-label="Groups" className={styles.groups}>
          {groups.map(({ size, sentence }, at) => (
            <li key={at} onFocus={() => setShown(at)}>
              <ModelDot colour={groupColour(at)} />
              <TextInput
                aria-label={`Name of group ${at + 1}`}
                placeholder={groupName([], at)}
                value={names?.[at] ?? ""}
                onChange={(name) => rename(at, name)}
              />
              <span>
                {formatCount(size)} <small>{formatPercent(size / report.rows.prepared)}</small>
              </span>
              <p>{sentence}</p>
            </li>
          ))}
        </ul>
      </Card>
      {map}
      <div className={layout.columns}>
        <FigureCard
          figure={groupFigure({ ...report, clusters: { ...clusters, groups } }, shown)!}
          actions={
            <SelectField
              inline
              label="Group"
              value={String(shown)}
              options={groups.map(({ name }, at) => [String(at), name] as const)}
              onChange={(at) => setShown(Number(at))}
            />
          }
        />
        <FigureCard figure={countFigure(report)!} />
      </div>
    </>
  );
}
