import { FileUp, Lock } from "lucide-react";
import { FileButton } from "../../components/Button.tsx";
import { ProjectList } from "../../components/project/ProjectList.tsx";
import { EmptyState } from "../../components/EmptyState.tsx";
import { openDocument } from "../../state/files/data-files.ts";
import { openFile } from "../../state/files/given-files.ts";
import { importProject } from "../../state/saving/opening.ts";
import { linkTo } from "../../state/view/screens.ts";
import { PasteButton } from "./PasteButton.tsx";
import { Samples } from "./Samples.tsx";
import styles from "./StartScreen.module.css";
import { WaitingExperiment } from "./WaitingExperiment.tsx";

export function StartScreen() {
  return (
    <div className={styles.start}>
      <div className={styles.welcome}>
        <h2>From a table to an answer</h2>
        <p>Predict a column, forecast, find groups or find unusual rows, on your own machine.</p>
      </div>
      <WaitingExperiment />
      <div className={styles.dropZone}>
        <EmptyState
          icon={<FileUp />}
          title="Drop a file anywhere on this page"
          actions={
            <>
              <FileButton look="primary" label="Data file" multiple onFile={openFile}>
                Choose a data file
              </FileButton>
              <PasteButton />
              <FileButton label="Saved experiment" onFile={(file) => openDocument(file)}>
                Open an experiment
              </FileButton>
              <FileButton label="Saved model" onFile={(file) => openDocument(file)}>
                Load a saved model
              </FileButton>
              <FileButton label="Exported project" onFile={importProject}>
                Import a project
              </FileButton>
            </>
          }
        >
          CSV, Excel, JSON, Parquet, Arrow or zip. Drop a training file with its test file, or the parts of
          one table.
        </EmptyState>
      </div>
      <ProjectList />
      <Samples />
      <small className={styles.privacy}>
        <Lock />
        Your data is never uploaded. <a href={linkTo("benchmark")}>Benchmark this machine</a>
      </small>
    </div>
  );
}
