import type { ReactNode } from "react";
import { TASKS } from "../../../src/worker/declarations.ts";
import { Dialog } from "../../components/Dialog.tsx";
import { OnnxNotes } from "../../components/ExportNotes.tsx";
import { useQuery, type Answer } from "../../state/engine/use-query.ts";
import { downloadBlob } from "../../state/files/downloads.ts";
import { onnxOfRun } from "../../state/runs/exports.ts";
import type { Run } from "../../state/runs/run.ts";
import { useThreshold } from "../../state/runs/threshold.ts";

interface OnnxDownloadProps {
  name: string;
  answer: Answer<Awaited<ReturnType<typeof onnxOfRun>>>;
  onClose: () => void;
  children?: ReactNode;
}

export function OnnxDownload({ name, answer: { value, error }, onClose, children }: OnnxDownloadProps) {
  return (
    <Dialog
      shape="fitted"
      onClose={onClose}
      title={`${name} as ONNX`}
      note="The model with its encoders, for other programs and languages."
      download="Download model"
      onDownload={value && (() => downloadBlob(value.file, value.fileName))}
      meanwhile="Writing the model…"
      error={error}
    >
      {value && <OnnxNotes notices={value.notices}>{children} </OnnxNotes>}
    </Dialog>
  );
}

export function OnnxDialog({ run, name, onClose }: { run: Run; name: string; onClose: () => void }) {
  const threshold = useThreshold(run, name);
  return (
    <OnnxDownload name={name} answer={useQuery(onnxOfRun, [run, name, threshold])} onClose={onClose}>
      {TASKS[run.report.task].hasThreshold && `The model has a threshold of ${threshold}.`}
    </OnnxDownload>
  );
}
