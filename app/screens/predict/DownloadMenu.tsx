import { ChevronDown } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { useRef, useState, type ComponentProps } from "react";
import menu from "../../charts/ChartDownload.module.css";
import { Button } from "../../components/Button.tsx";
import { ColumnsDialog } from "./ColumnsDialog.tsx";
import styles from "./predict.module.css";
import type { Preset } from "./presets.ts";

interface DownloadMenuProps {
  presets: Preset[];
  disabled: boolean;
  onPreset: (preset: Preset) => void;
  columns: Omit<ComponentProps<typeof ColumnsDialog>, "onClose">;
}

export function DownloadMenu({ presets, disabled, onPreset, columns }: DownloadMenuProps) {
  const [choosesColumns, setChoosesColumns] = useState(false);
  const trigger = useRef<HTMLButtonElement>(null);
  function close() {
    setChoosesColumns(false);
    trigger.current?.focus();
  }
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild ref={trigger} disabled={disabled}>
        <Button>
          Download as
          <ChevronDown />
        </Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content align="end" sideOffset={4} collisionPadding={8} className={menu.menu}>
          {presets.map((preset) => (
            <DropdownMenu.Item key={preset.label} className={styles.preset} onSelect={() => onPreset(preset)}>
              {preset.label} <small>{preset.note}</small>
            </DropdownMenu.Item>
          ))}
          <DropdownMenu.Item onSelect={() => setChoosesColumns(true)}>Choose the columns…</DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
      {choosesColumns && <ColumnsDialog {...columns} onClose={close} />}
    </DropdownMenu.Root>
  );
}
