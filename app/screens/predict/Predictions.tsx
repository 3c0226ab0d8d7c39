import { FileUp, RotateCw, WandSparkles } from "lucide-react";
import { Tabs } from "radix-ui";
import { useState } from "react";
import { count } from "../../../src/worker/declarations.ts";
import { Button, FileButton } from "../../components/Button.tsx";
import { Busy, EmptyState } from "../../components/EmptyState.tsx";
import { TabList } from "../../components/TabList.tsx";
import { isSameFile } from "../../state/project/document.ts";
import { scoreFiles, showBlanks, useBlankCount } from "../../state/runs/prediction.ts";
import { useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { FileScores } from "./FileScores.tsx";
import type { RunModel } from "./ModelCard.tsx";
import styles from "./predict.module.css";
import { BlankRows, EvaluatedRows } from "./RunRows.tsx";
import { ScoredRows } from "./ScoredRows.tsx";
import { useViewSettings } from "./use-row-view.ts";
import { useScoredFile } from "./use-scored-file.ts";

const SOURCE_TABS = { test: "Test rows", validation: "Validation rows", training: "Training rows" };

type Tab = "evaluated" | "blanks" | "scored" | "scores";

interface FileTabProps extends ReturnType<typeof useScoredFile> {
  file: File;
  fromRun?: RunModel;
  showsScores: boolean;
  onCompare: () => void;
}

function FileTab({ file, scored, sample, retry, fromRun, showsScores, onCompare }: FileTabProps) {
  const control = useViewSettings();
  if (retry) {
    return (
      <EmptyState
        icon={<RotateCw />}
        title="Not scored yet"
        actions={<Button onClick={retry}>Score it again</Button>}
      >
        {file.name} has not been scored with the model as it is now.
      </EmptyState>
    );
  }
  if (!scored) return <Busy>Scoring {file.name}…</Busy>;
  const isTrainedOn = fromRun !== undefined && isSameFile(file, fromRun.run.dataFile);
  if (showsScores && scored.scores)
    return <FileScores {...{ scored, fromRun, isTrainedOn }} {...scored.scores} />;
  return <ScoredRows key={scored.table.id} {...{ scored, sample, isTrainedOn, onCompare }} {...control} />;
}

export function Predictions({ fromRun }: { fromRun?: RunModel }) {
  const scoring = useScoredFile(fromRun);
  const { file } = scoring;
  const hasScores = useView(({ scored }) => scored?.file === file && scored?.scores !== undefined);
  const blanks = useBlankCount(fromRun?.run);
  const showsBlanks = useView(({ blanksOf }) => blanksOf === fromRun?.run.key) && blanks > 0;
  // A newer file takes the stage again.
  const [choice, setChoice] = useState<{ tab: Tab; file?: File }>();
  const choose = (tab: Tab) => setChoice({ tab, file });

  const source = fromRun?.run.evaluations.get(fromRun.name)?.source ?? "test";
  const labels: Record<Tab, string | false | undefined> = {
    evaluated: fromRun && SOURCE_TABS[source],
    blanks: showsBlanks && "Blank rows",
    scored: file?.name,
    scores: hasScores && !scoring.retry && "Its scores",
  };
  const chosen = choice && choice.file === file ? [choice.tab] : [];
  const tab = [...chosen, "scored" as const, "blanks" as const].find((name) => labels[name]) ?? "evaluated";
  const offersBlanks = fromRun && blanks > 0 && !showsBlanks;
  function predictBlanks() {
    showBlanks(fromRun!.run);
    choose("blanks");
  }
  const scoreButton = (
    <FileButton
      look={file || blanks > 0 ? "secondary" : "primary"}
      label="File to score"
      multiple
      onFile={(...own) => scoreFiles(own)}
    >
      <FileUp />
      Score a new file
    </FileButton>
  );

  if (!fromRun && !file) {
    return (
      <div className={styles.dropZone}>
        <EmptyState icon={<FileUp />} title="Drop a file to score it" actions={scoreButton}>
          It needs the columns that the model reads, in any order. Every row comes back with a prediction.
        </EmptyState>
      </div>
    );
  }
  return (
    <Tabs.Root className={styles.fill} value={tab} onValueChange={(name) => choose(name as Tab)}>
      <div className={styles.tabBar}>
        <TabList label="Rows to show" tabs={labels} />
        <div className={layout.row}>
          {offersBlanks && (
            <Button look={file ? "secondary" : "primary"} onClick={predictBlanks}>
              <WandSparkles />
              Predict the {count(blanks, "blank row")}
            </Button>
          )}
          {scoreButton}
        </div>
      </div>
      <Tabs.Content value={tab} className={styles.fill}>
        {tab === "evaluated" && fromRun && <EvaluatedRows {...fromRun} />}
        {tab === "blanks" && fromRun && <BlankRows {...fromRun} />}
        {(tab === "scored" || tab === "scores") && file && (
          <FileTab
            key={`${file.name} ${file.size} ${file.lastModified}`}
            {...scoring}
            file={file}
            fromRun={fromRun}
            showsScores={tab === "scores"}
            onCompare={() => choose("scores")}
          />
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}
