import { formatCount } from "../../src/present/format.ts";
import { Button } from "../components/Button.tsx";
import styles from "./charts.module.css";

const MORE = 50;

interface ShowMoreProps {
  shown: number;
  hidden: number;
  onShow: (shown: number) => void;
}

/** Under a list that is cut short. */
export function ShowMore({ shown, hidden, onShow }: ShowMoreProps) {
  if (hidden <= 0) return null;
  return (
    <div className={styles.more}>
      <Button look="quiet" onClick={() => onShow(shown + MORE)}>
        Show more ({formatCount(hidden)})
      </Button>
    </div>
  );
}
