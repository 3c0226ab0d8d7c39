import type { ClassCurves } from "../../../../src/explain/evaluation.ts";
import { unitAxis } from "../../../../src/present/axes.ts";
import { formatAmount, formatPercent } from "../../../../src/present/format.ts";
import { count } from "../../../../src/worker/schemas.ts";
import { ChartCard } from "../../../charts/ChartCard.tsx";
import { Legend } from "../../../charts/Legend.tsx";
import { GUIDE, TICK } from "../../../charts/look.ts";
import { StillPlot, Trace } from "../../../charts/StillPlot.tsx";
import layout from "../../../styles/layout.module.css";

const DIAGONAL = [0, 1].map((end) => ({ x: end, y: end }));
const FEW_ROWS = 30;

export function Calibration({ curves, colour }: { curves: ClassCurves; colour: string }) {
  const points = curves.calibration?.map(({ predicted, observed, rows }) => ({
    x: predicted,
    y: observed,
    rows,
  }));
  return (
    <ChartCard
      title="Calibration"
      note="Trustworthy probabilities lie on the diagonal."
      ready={Boolean(points)}
    >
      {points ? (
        <>
          <StillPlot x={unitAxis(`Predicted probability of ${curves.class}`)} y={unitAxis("Actual share")}>
            {(scales) => (
              <>
                <Trace points={DIAGONAL} scales={scales} {...GUIDE} />
                <Trace points={points} scales={scales} stroke={colour} strokeWidth={2} />
                {points.map(({ x, y, rows }) => (
                  <g key={x} transform={`translate(${scales.across(x)} ${scales.down(y)})`}>
                    <title>{`${count(rows, "row")}: ${formatPercent(x)} predicted, ${formatPercent(y)} actual`}</title>
                    <circle
                      r={4}
                      fill={rows < FEW_ROWS ? "var(--surface)" : colour}
                      stroke={colour}
                      strokeWidth={1.5}
                    />
                    <text {...TICK} y={y > 0.92 ? 18 : -10} textAnchor={x < 0.04 ? "start" : "middle"}>
                      {formatAmount(rows)}
                    </text>
                  </g>
                ))}
              </>
            )}
          </StillPlot>
          <Legend
            entries={[
              { label: "Rows at each point", colour, value: `hollow: fewer than ${FEW_ROWS}` },
              { label: "Perfect", colour: GUIDE.stroke, dashed: true },
            ]}
          />
        </>
      ) : (
        <p className={layout.muted}>This run was saved without it. Train again to see it.</p>
      )}
    </ChartCard>
  );
}
