import { ChevronLeft, ChevronRight } from "lucide-react";
import { formatCount } from "../../../src/present/format.ts";
import { Button } from "../../components/Button.tsx";
import styles from "./explore.module.css";

interface PagerProps {
  /** A plural. */
  noun: string;
  start: number;
  step: number;
  total: number;
  onChange: (start: number) => void;
}

export function Pager({ noun, start, step, total, onChange }: PagerProps) {
  if (total <= step) return null;
  return (
    <div className={styles.pager}>
      <small>{`${formatCount(start + 1)} to ${formatCount(Math.min(total, start + step))} of ${formatCount(total)} ${noun}`}</small>
      <Button
        look="quiet"
        aria-label={`Previous ${noun}`}
        disabled={start === 0}
        onClick={() => onChange(Math.max(0, start - step))}
      >
        <ChevronLeft />
      </Button>
      <Button
        look="quiet"
        aria-label={`Next ${noun}`}
        disabled={start + step >= total}
        onClick={() => onChange(start + step)}
      >
        <ChevronRight />
      </Button>
    </div>
  );
}
