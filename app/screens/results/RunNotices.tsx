import { Play } from "lucide-react";
import { isDoubt } from "../../../src/present/notices.ts";
import { Button } from "../../components/Button.tsx";
import { FoldedNotices, Note, Notices, Warnings } from "../../components/Notices.tsx";
import { Offer } from "../../components/Offer.tsx";
import { targetOf } from "../../state/formula.ts";
import { isOfWorkspace, type Run } from "../../state/run.ts";
import { train } from "../../state/training.ts";
import { useWorkspace } from "../../state/workspace.ts";

function useNotices({ report, dataFile }: Run) {
  const { data, experiment } = useWorkspace();
  // The data screen has the reader's notices.
  const notices = report.notices.filter(
    ({ message }) => !data?.table.notices.some((read) => read.message === message),
  );
  return { notices, withRemedies: dataFile === data?.file && targetOf(experiment) === report.target };
}

/** What must be read before the scores: that they are out of date, or not to be believed. */
export function RunWarnings({ run }: { run: Run }) {
  const workspace = useWorkspace();
  const { notices, withRemedies } = useNotices(run);
  const isOpen = run.dataFile === workspace.data?.file;
  const stale = `These results are for ${run.report.target} in ${run.dataFile.name}, ${
    isOpen ? "from before your last changes" : "which is not the data that is open now"
  }.`;
  const again = (
    <Button onClick={train}>
      <Play />
      Run again
    </Button>
  );
  return (
    <>
      <Warnings brief notices={notices} withRemedies={withRemedies} />
      {!isOfWorkspace(run, workspace) &&
        (withRemedies ? <Offer actions={again}>{stale}</Offer> : <Note>{stale}</Note>)}
    </>
  );
}

export function MildDoubts({ run }: { run: Run }) {
  const { notices, withRemedies } = useNotices(run);
  const doubts = notices.filter((notice) => !notice.serious && isDoubt(notice));
  return <FoldedNotices notices={doubts} withRemedies={withRemedies} />;
}

export function OtherNotices({ run }: { run: Run }) {
  const { notices, withRemedies } = useNotices(run);
  const others = notices.filter((notice) => !notice.serious && !isDoubt(notice));
  return <Notices notices={others} withRemedies={withRemedies} />;
}
