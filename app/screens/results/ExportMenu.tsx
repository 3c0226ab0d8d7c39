import { ChevronDown } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ModelReport } from "../../../src/experiment/report.ts";
import styles from "../../charts/ChartDownload.module.css";
import { Button } from "../../components/Button.tsx";
import { downloadHtmlReport } from "../../state/html-report.ts";
import type { Run } from "../../state/run.ts";

/** `model` is the one that is shown. Items are mounted only while the menu is open, so a dialog belongs beside it. */
export function ExportMenu({ run }: { run: Run; model?: ModelReport }) {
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
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
