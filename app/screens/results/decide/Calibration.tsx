import type { ClassCurves } from "../../../../src/explain/evaluation.ts";
import { CALIBRATION_CAPTION, calibrationChart } from "../../../../src/present/class-charts.ts";
import { ChartCard } from "../../../charts/ChartCard.tsx";
import { hint, Hints } from "../../../charts/Hints.tsx";
import { GUIDE } from "../../../charts/look.ts";
import { StillPlot, Trace } from "../../../charts/StillPlot.tsx";
import layout from "../../../styles/layout.module.css";

export function Calibration({ curves, colour }: { curves: ClassCurves; colour: string }) {
  const chart =
    curves.calibration && calibrationChart(`Predicted probability of ${curves.class}`, [curves.calibration]);
  return (
    <ChartCard title="Calibration" note={CALIBRATION_CAPTION} ready={Boolean(chart)}>
      {chart ? (
        <Hints>
          <StillPlot x={chart.x} y={chart.y}>
            {(scales) => (
              <>
                <Trace points={chart.diagonal} scales={scales} {...GUIDE} />
                <Trace points={chart.curves[0]} scales={scales} stroke={colour} strokeWidth={2} />
                {chart.curves[0].map(({ x, y, bar, hint: words }) => (
                  <g key={x} {...hint(words)}>
                    <Trace
                      points={bar}
                      scales={scales}
                      stroke={colour}
                      strokeWidth={3}
                      strokeOpacity={0.35}
                    />
                    <circle cx={scales.across(x)} cy={scales.down(y)} r={4} fill={colour} />
                  </g>
                ))}
              </>
            )}
          </StillPlot>
        </Hints>
      ) : (
        <p className={layout.muted}>This run was saved without it. Train again to see it.</p>
      )}
    </ChartCard>
  );
}
