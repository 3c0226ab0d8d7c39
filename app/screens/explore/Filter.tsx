import { useEffect, useEffectEvent, useState } from "react";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { ExpressionEditor } from "../../components/expression/ExpressionEditor.tsx";

const SETTLE_MS = 300;

interface FilterProps {
  table: TableSummary;
  /** The condition in force. */
  value: string;
  onChange: (condition: string) => void;
}

/** A condition takes effect once it is whole, so that a chart stays up while the next one is typed. */
export function Filter({ table, value, onChange }: FilterProps) {
  const [typed, setTyped] = useState(value);
  const apply = useEffectEvent(onChange);
  useEffect(() => {
    if (typed === value) return undefined;
    let wanted = true;
    const timer = setTimeout(async () => {
      const faulty =
        typed.trim() !== "" && (await engine.checkExpression(table.id, typed, true).catch(() => true));
      if (wanted && !faulty) apply(typed);
    }, SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [table.id, typed, value]);
  return (
    <ExpressionEditor
      label="Only rows where"
      value={typed}
      onChange={setTyped}
      table={table}
      placeholder="All rows"
      isCondition
    />
  );
}
