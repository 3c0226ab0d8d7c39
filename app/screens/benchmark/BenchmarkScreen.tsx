import { Play, Square } from "lucide-react";
import { useEffect } from "react";
import type { SizeName } from "../../../src/benchmark/sizes.ts";
import type { Machine } from "../../../src/benchmark/table.ts";
import { engine } from "../../../src/worker/client.ts";
import { count, SIZES, SOFTWARE_WARNING } from "../../../src/worker/declarations.ts";
import { Button, onFirstClick } from "../../components/Button.tsx";
import { Card, Facts } from "../../components/Card.tsx";
import { Busy } from "../../components/EmptyState.tsx";
import { SelectField } from "../../components/fields.tsx";
import { Note, Problem } from "../../components/Notices.tsx";
import { ProgressBar } from "../../components/ProgressBar.tsx";
import { useQuery } from "../../state/engine/use-query.ts";
import { useIsRunning } from "../../state/runs/run.ts";
import layout from "../../styles/layout.module.css";
import { chooseSize, runBenchmark, stopBenchmark, useBenchmark } from "./state.ts";
import { Times } from "./Times.tsx";

const SIZE_LABELS: Record<SizeName, string> = {
  tiny: "Tiny",
  small: "Small",
  medium: "Medium",
  large: "Large",
};

const SIZE_OPTIONS = (Object.keys(SIZES) as SizeName[]).map(
  (name) => [name, `${SIZE_LABELS[name]}: ${count(SIZES[name].rows, "row")}`] as const,
);

function whyNoAdapter(): string {
  if (!isSecureContext) return "Browsers offer WebGPU only to pages served over HTTPS or from localhost";
  if (!("gpu" in navigator)) return "This browser has no WebGPU";
  return "The browser found no GPU that it may use: hardware acceleration may be off, or the driver blocked";
}

function Controls({ adapter }: Machine) {
  const { size = adapter?.software ? "tiny" : "small", live, stopping } = useBenchmark();
  const training = useIsRunning();
  return (
    <>
      <div className={layout.row}>
        <SelectField
          inline
          label="Size"
          value={size}
          options={SIZE_OPTIONS}
          disabled={!!live}
          onChange={chooseSize}
        />
        {/* One button, so that the focus stays on it. */}
        <Button
          look={live ? "secondary" : "primary"}
          disabled={!live && training}
          onClick={onFirstClick(() => (live ? stopBenchmark() : runBenchmark(size)))}
        >
          {live ? <Square /> : <Play />}
          {live ? "Stop" : "Run the benchmark"}
        </Button>
        <p role="status" className={layout.muted}>
          {live && `${stopping ? "Stopping" : live.doing}…`}
          {!live && training && "Models are being fitted. Wait for them, so that the times are fair."}
        </p>
      </div>
      {live && <ProgressBar label="Progress of the benchmark" fraction={live.fraction} />}
    </>
  );
}

export default function BenchmarkScreen() {
  const { value: machine, error } = useQuery(engine.describeMachine, []);
  // Left running, it would slow whatever the user does next.
  useEffect(() => stopBenchmark, []);

  if (!machine && error === undefined) return <Busy>Looking for a GPU…</Busy>;
  return (
    <div className={layout.page}>
      <Card
        title="Benchmark"
        note="Fits boosted trees, a forest grid, a logistic grid and neural networks to generated data, on your CPU and then on your GPU."
      >
        {machine ? (
          <>
            <Facts
              facts={[
                { label: "CPU", value: count(machine.threads, "thread") },
                { label: "GPU", value: machine.adapter?.name ?? "None" },
              ]}
            />
            {!machine.adapter && <Note>{whyNoAdapter()}. Only the CPU is timed.</Note>}
            {machine.adapter?.software && <Note>{SOFTWARE_WARNING}</Note>}
            <Controls {...machine} />
          </>
        ) : (
          <Problem>{error}</Problem>
        )}
      </Card>
      {machine && <Times machine={machine} />}
    </div>
  );
}
