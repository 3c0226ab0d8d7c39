import { inPageWords } from "../../../src/present/page-words.ts";
import { Heading } from "../../components/Card.tsx";
import { setView, useView } from "../../state/view/view.ts";
import layout from "../../styles/layout.module.css";
import { ReadingOptions } from "./ReadingOptions.tsx";

/** The reading options of a file that has no table yet. */
export default function UnreadScreen() {
  const unread = useView((state) => state.unread);
  if (!unread) return null;
  const { file, read, problem, open } = unread;
  return (
    <div className={layout.page}>
      <Heading title={file.name} note={`Not read yet. ${inPageWords(problem)}`} />
      <ReadingOptions
        key={file.name}
        file={file}
        read={read}
        onApply={(chosen) => open(chosen ?? {})}
        onClose={() => setView({ unread: undefined })}
      />
    </div>
  );
}
