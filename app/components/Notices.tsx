import { CircleAlert, Info } from "lucide-react";
import type { ReactNode } from "react";
import type { Notice } from "../../src/base/notice.ts";
import { Disclosure } from "./fields.tsx";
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

function NoticeList({ notices }: { notices: readonly Notice[] }) {
  return (
    <ul className={styles.notices}>
      {notices.map(({ message }, index) => (
        <li key={index}>{message}</li>
      ))}
    </ul>
  );
}

export function Notices({ notices }: { notices: readonly Notice[] }) {
  if (notices.length === 0) return null;
  const folded = notices.length > ALWAYS_SHOWN + 1 ? notices.slice(ALWAYS_SHOWN) : [];
  return (
    <Note>
      <NoticeList notices={notices.slice(0, notices.length - folded.length)} />
      {folded.length > 0 && (
        <Disclosure summary={`${folded.length} more notices`}>
          <NoticeList notices={folded} />
        </Disclosure>
      )}
    </Note>
  );
}
