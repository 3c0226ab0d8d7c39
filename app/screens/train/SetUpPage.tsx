import type { ReactNode } from "react";
import type { Notice, Remedy } from "../../../src/base/notice.ts";
import { Busy } from "../../components/EmptyState.tsx";
import { Notices, Problem, Warnings } from "../../components/Notices.tsx";
import { Remedies } from "../../components/Remedies.tsx";
import { usePreview } from "../../state/engine/preview.ts";
import { useExperiment } from "../../state/project/store.ts";
import layout from "../../styles/layout.module.css";
import { BackendField } from "./BackendField.tsx";
import styles from "./train.module.css";

interface SetUpPageProps {
  review?: { notices: Notice[]; problem?: string; remedies?: Remedy[] };
  /** Whether a card shows this notice itself. */
  isInCard?: (notice: Notice) => boolean;
  children: ReactNode;
}

/** A job's cards, between its notices and whatever keeps it from running. */
export function SetUpPage({ review, isInCard, children }: SetUpPageProps) {
  const { problem } = usePreview();
  const isForecast = useExperiment().forecast !== undefined;
  if (!review && problem === undefined) return <Busy>Looking at the columns…</Busy>;
  const notices = review?.notices ?? [];
  return (
    <div className={layout.page}>
      <Warnings notices={notices} withRemedies />
      <Notices notices={notices.filter((notice) => !notice.serious && !isInCard?.(notice))} withRemedies />
      {children}
      {!isForecast && <BackendField />}
      {problem !== undefined && (
        <div className={styles.problem}>
          <Problem>
            {problem}{" "}
            {review?.problem === problem && review.remedies && <Remedies remedies={review.remedies} />}
          </Problem>
        </div>
      )}
    </div>
  );
}
