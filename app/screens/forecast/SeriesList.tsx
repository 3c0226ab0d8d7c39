import { useState } from "react";
import type { MethodName } from "../../../src/experiment/spec/forecast.ts";
import type { SeriesChoice } from "../../../src/forecast/output.ts";
import { amountText, shareText, signedShareText } from "../../../src/present/forecast.ts";
import type { OpenForecast } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { count } from "../../../src/worker/declarations.ts";
import { ShowMore } from "../../charts/ShowMore.tsx";
import { Card } from "../../components/Card.tsx";
import { TextInput } from "../../components/fields.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import { useQuery } from "../../state/engine/use-query.ts";
import table from "../../styles/table.module.css";
import styles from "../results/results.module.css";

interface SeriesListProps {
  open: OpenForecast;
  method: MethodName;
  shown: SeriesChoice;
  onShow: (place: number) => void;
}

export function SeriesList({ open: { id, report }, method, shown, onShow }: SeriesListProps) {
  const [search, setSearch] = useState("");
  const [most, setMost] = useState(50);
  const { lines = [], count: found = 0 } =
    useQuery(engine.listSeries, [id, method, search, most]).value ?? {};
  const periods = count(report.forecast.horizon, report.period);
  const heads = [`Last ${periods}`, `Next ${periods}`, "Change", "Backtest error"].map(numberHead);
  function show(place: number) {
    onShow(place);
    document.querySelector("figure")?.scrollIntoView({ block: "nearest" });
  }
  return (
    <Card
      title="Each series"
      note={`Means for a ${report.period}, the largest first. Pick one to chart it.`}
      actions={
        <TextInput
          type="search"
          aria-label="Search the series"
          placeholder="Search"
          value={search}
          onChange={setSearch}
        />
      }
    >
      <Table
        aria-label="Each series"
        className={styles.pickable}
        heads={[report.forecast.series.join(" · "), ...heads]}
      >
        {lines.map(({ place, name, recent, ahead, scores }) => (
          <tr
            key={place}
            className={place === shown ? table.marked : undefined}
            data-model
            onClick={() => show(place)}
          >
            <th scope="row">
              <label className={styles.modelName}>
                <input
                  type="radio"
                  name="shown-series"
                  checked={place === shown}
                  onChange={() => onShow(place)}
                />
                {name}
              </label>
            </th>
            {[
              amountText(recent),
              amountText(ahead),
              signedShareText((ahead - recent) / Math.abs(recent)),
              shareText(scores.wape),
            ].map((text, at) => (
              <td key={at} className={table.number}>
                {text}
              </td>
            ))}
          </tr>
        ))}
      </Table>
      <ShowMore shown={most} hidden={found - most} onShow={setMost} />
    </Card>
  );
}
