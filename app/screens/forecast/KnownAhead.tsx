import { CalendarPlus, X } from "lucide-react";
import type { ForecastSpec } from "../../../src/experiment/spec/forecast.ts";
import type { ForecastReview } from "../../../src/worker/api.ts";
import { Button, FileButton } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Checkbox } from "../../components/fields.tsx";
import { Notices } from "../../components/Notices.tsx";
import { held, useDerived } from "../../state/engine/cache.ts";
import { openFuture } from "../../state/engine/open-tables.ts";
import { futureFileOf } from "../../state/project/document.ts";
import { act, useEntry } from "../../state/project/store.ts";
import { openFutureFile } from "../../state/runs/forecasting.ts";
import layout from "../../styles/layout.module.css";
import styles from "../train/train.module.css";

export function KnownAhead({
  spec,
  review: { settled, plan },
}: {
  spec: ForecastSpec;
  review: ForecastReview;
}) {
  const entry = useEntry()!;
  const file = futureFileOf(entry);
  const notices = useDerived(() => held(openFuture())?.notices);
  const known = spec.known ?? settled.known ?? [];
  const offered = [...new Set([...(plan?.offered ?? []), ...known])];
  return (
    <Card
      title="Known ahead"
      note="Holidays, prices or promotions, in a second file with the time and any series columns."
    >
      <div className={layout.row}>
        <FileButton label="File of future values" onFile={openFutureFile}>
          <CalendarPlus />
          {file ? "Replace" : "Add future values"}
        </FileButton>
        {file && (
          <>
            <span className={layout.truncate}>{file.name}</span>
            <Button
              look="quiet"
              aria-label="Leave out the future values"
              onClick={() => act.setFutureFile(entry.id, undefined)}
            >
              <X />
            </Button>
          </>
        )}
      </div>
      {notices && <Notices notices={notices} />}
      {offered.length > 0 && (
        <div role="group" aria-label="Columns known ahead" className={styles.choices}>
          {offered.map((name) => (
            <Checkbox
              key={name}
              checked={known.includes(name)}
              onChange={(on) =>
                act.editForecast({
                  known: offered.filter((one) => (one === name ? on : known.includes(one))),
                })
              }
            >
              {name}
            </Checkbox>
          ))}
        </div>
      )}
    </Card>
  );
}
