import { Check, FolderOpen, Gauge, Moon, Save, Sun } from "lucide-react";
import { useDerived } from "../state/engine/cache.ts";
import { saveExperiment } from "../state/files/downloads.ts";
import { openFile } from "../state/files/given-files.ts";
import { useProject } from "../state/project/store.ts";
import { loadedModel } from "../state/runs/prediction.ts";
import { linkTo, SCREENS } from "../state/view/screens.ts";
import { toggleTheme } from "../state/view/theme.ts";
import { useView } from "../state/view/view.ts";
import { Button, FileButton } from "./Button.tsx";
import controls from "./controls.module.css";
import { FileMenu } from "./project/FileMenu.tsx";
import { SaveState } from "./project/SaveState.tsx";
import styles from "./shell.module.css";
import { UndoButtons } from "./UndoButtons.tsx";

const SCREEN_LABELS: Record<(typeof SCREENS)[number], string> = {
  data: "Data",
  prepare: "Prepare",
  explore: "Explore",
  sql: "SQL",
  train: "Set-up",
  results: "Results",
  predict: "Predict",
};

/** The start screen has its own file input, and nowhere to go until there is a model. */
export function Header({ atStart }: { atStart: boolean }) {
  const current = useView((state) => state.screen);
  const dark = useView((state) => state.theme === "dark");
  const hasFile = useProject(({ files }) => files.length > 0);
  const hasModel = useDerived(loadedModel) !== undefined;
  const worksOffline = useView((state) => state.worksOffline);
  const screens = SCREENS.filter((screen) => hasFile || screen === "data" || screen === "predict");
  return (
    <header className={styles.header}>
      <h1 className={styles.brand}>
        <img src="icon.svg" alt="" width={24} height={24} />
        Tabfit
      </h1>
      {(!atStart || hasModel) && (
        <nav aria-label="Screens" className={controls.tabs}>
          {screens.map((screen) => (
            <a
              key={screen}
              className={controls.tab}
              href={linkTo(screen)}
              aria-current={screen === current ? "page" : undefined}
            >
              {SCREEN_LABELS[screen]}
            </a>
          ))}
        </nav>
      )}
      <div className={styles.tools}>
        {atStart && worksOffline && (
          <small className={styles.offline}>
            <Check />
            Ready to work offline
          </small>
        )}
        <FileMenu />
        <SaveState />
        {hasFile && <UndoButtons />}
        {!atStart && (
          <FileButton label="Data file" multiple onFile={openFile}>
            <FolderOpen />
            Open
          </FileButton>
        )}
        {hasFile && (
          <Button look="quiet" aria-label="Save experiment" onClick={saveExperiment}>
            <Save />
          </Button>
        )}
        {!atStart && (
          <a
            className={`${controls.quiet} ${styles.benchmarkLink}`}
            href={linkTo("benchmark")}
            title="Benchmark"
          >
            <Gauge />
          </a>
        )}
        <Button
          look="quiet"
          aria-label={dark ? "Use the light theme" : "Use the dark theme"}
          onClick={toggleTheme}
        >
          {dark ? <Sun /> : <Moon />}
        </Button>
      </div>
    </header>
  );
}
