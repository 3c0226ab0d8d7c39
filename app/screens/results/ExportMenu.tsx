import { ChevronDown } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { useState } from "react";
import type { ModelReport } from "../../../src/experiment/report.ts";
import styles from "../../charts/ChartDownload.module.css";
import { Button } from "../../components/Button.tsx";
import { downloadHtmlReport } from "../../state/html-report.ts";
import type { Run } from "../../state/run.ts";
import { SparkDialog } from "./SparkDialog.tsx";

/** `model` is the one that is shown. Items are mounted only while the menu is open, so a dialog belongs beside it. */
export function ExportMenu({ run }: { run: Run; model?: ModelReport }) {
  const [showsSpark, setShowsSpark] = useState(false);
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button look="quiet">
          Export
          <ChevronDown />
        </Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content align="end" className={styles.menu}>
          <DropdownMenu.Item onSelect={() => void downloadHtmlReport(run)}>
            Report to read or print (HTML)
          </DropdownMenu.Item>
          <DropdownMenu.Item onSelect={() => setShowsSpark(true)}>Script for Spark…</DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
      {showsSpark && <SparkDialog run={run} onClose={() => setShowsSpark(false)} />}
    </DropdownMenu.Root>
  );
}
