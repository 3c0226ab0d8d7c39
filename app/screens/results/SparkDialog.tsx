import { Dialog } from "../../components/Dialog.tsx";
import { ExportNotes } from "../../components/ExportNotes.tsx";
import { useQuery, type Answer } from "../../state/engine/use-query.ts";
import { downloadBlob } from "../../state/files/downloads.ts";
import { sparkScriptOf } from "../../state/runs/exports.ts";
import type { Run } from "../../state/runs/run.ts";
import styles from "./SparkDialog.module.css";

const FILE_NAME = "tabfit_spark.py";

interface SparkDownloadProps {
  answer: Answer<Awaited<ReturnType<typeof sparkScriptOf>>>;
  onClose: () => void;
}

export function SparkDownload({ answer: { value, error }, onClose }: SparkDownloadProps) {
  const download = () => downloadBlob(new Blob([value!.script], { type: "text/x-python" }), FILE_NAME);
  return (
    <Dialog
      shape="narrow"
      onClose={onClose}
      title="Run on Spark"
      note={
        <>
          The same experiment, for data that outgrows one machine:{" "}
          <code className={styles.command}>spark-submit {FILE_NAME} DATA</code>
        </>
      }
      download="Download script"
      onDownload={value && download}
      meanwhile="Writing the script…"
      error={error}
    >
      {value && (
        <>
          {value.differences.length > 0 && (
            <ExportNotes label="What differs on Spark" notices={value.differences}>
              <strong>What differs on Spark</strong>
            </ExportNotes>
          )}
          <pre role="region" aria-label="Script" className={styles.script} tabIndex={0}>
            {value.script}
          </pre>
        </>
      )}
    </Dialog>
  );
}

export function SparkDialog({ run, onClose }: { run: Run; onClose: () => void }) {
  return <SparkDownload answer={useQuery(sparkScriptOf, [run])} onClose={onClose} />;
}
