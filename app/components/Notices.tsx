import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import { Children, type ReactNode } from "react";
import type { Notice } from "../../src/base/notice.ts";
import { byCost, isRoutine, routineLine } from "../../src/present/notices.ts";
import { inPageWords } from "../../src/present/page-words.ts";
import { count } from "../../src/worker/declarations.ts";
import { Disclosure } from "./fields.tsx";
import { Remedies } from "./Remedies.tsx";
import styles from "./surfaces.module.css";

export function Note({ children }: { children: ReactNode }) {
  return (
    <div className={styles.callout}>
      <Info />
      <div>{children}</div>
    </div>
  );
}

export function Problem({ children }: { children: ReactNode }) {
  return (
    <div role="alert" className={styles.problem}>
      <CircleAlert />
      <div>{Children.map(children, (child) => (typeof child === "string" ? inPageWords(child) : child))}</div>
    </div>
  );
}

const ALWAYS_SHOWN = 2;

interface NoticesProps {
  notices: readonly Notice[];
  /** Only for notices about the open experiment and its data, which a remedy changes. */
  withRemedies?: boolean;
  /** A control that is not a change to the experiment. */
  actionFor?: (notice: Notice) => ReactNode;
}

function Items({ notices, withRemedies, actionFor }: NoticesProps) {
  return notices.map((notice, index) => (
    <li key={index}>
      {inPageWords(notice.message)}{" "}
      {withRemedies && notice.remedies && <Remedies remedies={notice.remedies} />}
      {actionFor?.(notice)}
    </li>
  ));
}

function NoticeList(props: NoticesProps) {
  return (
    <ul className={styles.notices}>
      <Items {...props} />
    </ul>
  );
}

/** The serious ones among the notices. Of more than `most`, all but the first wait behind a count. */
export function Warnings({ notices: given, most = Infinity, ...rest }: NoticesProps & { most?: number }) {
  const notices = byCost(given.filter(({ serious }) => serious));
  if (notices.length === 0) return null;
  const folded = notices.length > most ? notices.slice(1) : [];
  return (
    <section aria-label="Warnings" className={styles.warning}>
      <TriangleAlert />
      <div>
        <ul>
          <Items notices={notices.slice(0, notices.length - folded.length)} {...rest} />
        </ul>
        {folded.length > 0 && (
          <Disclosure summary={count(folded.length, "more warning")}>
            <ul>
              <Items notices={folded} {...rest} />
            </ul>
          </Disclosure>
        )}
      </div>
    </section>
  );
}

/** One quiet line until it is opened. */
export function FoldedNotices(props: NoticesProps) {
  if (props.notices.length === 0) return null;
  return (
    <Disclosure summary={`${count(props.notices.length, "note")} on these scores`}>
      <Note>
        <ul>
          <Items {...props} notices={byCost(props.notices)} />
        </ul>
      </Note>
    </Disclosure>
  );
}

/** The costliest come first. Routine ones make one line, which is their own if there is only one. */
export function Notices({ notices: given, ...rest }: NoticesProps) {
  if (given.length === 0) return null;
  const sorted = byCost(given);
  const routine = sorted.filter(isRoutine).length > 1 ? sorted.filter(isRoutine) : [];
  const notices = sorted.slice(0, sorted.length - routine.length);
  const folded = notices.length > ALWAYS_SHOWN + 1 ? notices.slice(ALWAYS_SHOWN) : [];
  return (
    <Note>
      {notices.length > 0 && (
        <NoticeList notices={notices.slice(0, notices.length - folded.length)} {...rest} />
      )}
      {folded.length > 0 && (
        <Disclosure summary={`${folded.length} more notices`}>
          <NoticeList notices={folded} {...rest} />
        </Disclosure>
      )}
      {routine.length > 0 && (
        <Disclosure summary={routineLine(routine)}>
          <NoticeList notices={routine} {...rest} />
        </Disclosure>
      )}
    </Note>
  );
}
