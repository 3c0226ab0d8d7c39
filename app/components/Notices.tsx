import { CircleAlert, Info } from "lucide-react";
import type { ReactNode } from "react";
import type { Notice } from "../../src/base/notice.ts";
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
      <div>{children}</div>
    </div>
  );
}

const ALWAYS_SHOWN = 2;

interface NoticesProps {
  notices: readonly Notice[];
  /** Only for notices about the open experiment and its data, which a remedy changes. */
  withRemedies?: boolean;
}

function NoticeList({ notices, withRemedies }: NoticesProps) {
  return (
    <ul className={styles.notices}>
      {notices.map(({ message, remedies }, index) => (
        <li key={index}>
          {message} {withRemedies && remedies && <Remedies remedies={remedies} />}
        </li>
      ))}
    </ul>
  );
}

export function Notices({ notices: given, withRemedies }: NoticesProps) {
  if (given.length === 0) return null;
  // Those that ask for a choice are the last to be folded away.
  const asks = ({ remedies }: Notice) => Number(Boolean(withRemedies && remedies));
  const notices = given.toSorted((a, b) => asks(b) - asks(a));
  const folded = notices.length > ALWAYS_SHOWN + 1 ? notices.slice(ALWAYS_SHOWN) : [];
  return (
    <Note>
      <NoticeList notices={notices.slice(0, notices.length - folded.length)} withRemedies={withRemedies} />
      {folded.length > 0 && (
        <Disclosure summary={`${folded.length} more notices`}>
          <NoticeList notices={folded} withRemedies={withRemedies} />
        </Disclosure>
      )}
    </Note>
  );
}
