import { Heading } from "../../components/Card.tsx";
import { leaveUnread, useUnread } from "../../state/unread-file.ts";
import layout from "../../styles/layout.module.css";
import { ReadingOptions } from "./ReadingOptions.tsx";

/** The reading options of a file that has no table yet. */
export default function UnreadScreen() {
  const { unread } = useUnread();
  if (!unread) return null;
  const { file, experiment, problem, open } = unread;
  return (
    <div className={layout.page}>
      <Heading title={file.name} note={`Not read yet. ${problem}`} />
      <ReadingOptions
        key={file.name}
        file={file}
        read={experiment.read}
        onApply={(read) => open({ ...experiment, read })}
        onClose={leaveUnread}
      />
    </div>
  );
}
