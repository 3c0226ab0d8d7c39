import type { MethodName } from "../../../src/experiment/spec/forecast.ts";
import type { ForecastReport } from "../../../src/forecast/result.ts";
import {
  amountText,
  backtestsInWords,
  byError,
  METHODS,
  shareText,
  signedShareText,
} from "../../../src/present/forecast.ts";
import { Badge, Card } from "../../components/Card.tsx";
import { ModelDot } from "../../components/ModelDot.tsx";
import { numberHead, Table } from "../../components/Table.tsx";
import { act } from "../../state/project/store.ts";
import table from "../../styles/table.module.css";
import styles from "../results/results.module.css";

const SCORES = {
  MAE: "The mean absolute error",
  RMSE: "The root mean squared error",
  WAPE: "The absolute errors as a share of the actual values",
  Bias: "How much too high the forecasts were in all",
  "In the blend": "Its weight in the blend",
};

export function Methods({ report, method }: { report: ForecastReport; method: MethodName }) {
  const heads = [
    "Model",
    ...Object.entries(SCORES).map(([label, title]) => ({ ...numberHead(label), title })),
    "What it does",
  ];
  const pick = (name: MethodName) => act.editForecast({ method: name === "blend" ? undefined : name });
  return (
    <Card
      title="Leaderboard"
      note={`${backtestsInWords(report)}. The blend is used unless you pick another, as a small lead seldom lasts.`}
    >
      <Table aria-label="Leaderboard" className={styles.pickable} heads={heads}>
        {byError(report).map(({ name, weight, backtest: { mae, rmse, wape, bias } }) => (
          <tr
            key={name}
            className={name === method ? table.marked : undefined}
            data-model
            onClick={() => pick(name)}
          >
            <th scope="row">
              <label className={styles.modelName}>
                <input
                  type="radio"
                  name="forecast-method"
                  checked={name === method}
                  onChange={() => pick(name)}
                />
                <ModelDot colour={METHODS[name].colour} />
                {METHODS[name].label}
                {name === method && <Badge>In use</Badge>}
              </label>
            </th>
            {[
              amountText(mae),
              amountText(rmse),
              shareText(wape),
              signedShareText(bias),
              shareText(weight ?? null),
            ].map((text, at) => (
              <td key={at} className={table.number}>
                {text}
              </td>
            ))}
            <td>
              <small>
                {name === "naive" && report.forecast.seasons.length === 0
                  ? "Repeats the last value"
                  : METHODS[name].does}
              </small>
            </td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}
