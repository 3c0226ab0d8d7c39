import { useState } from "react";
import { formatCount } from "../../../../src/present/format.ts";
import { Checkbox, TextInput } from "../../../components/fields.tsx";
import layout from "../../../styles/layout.module.css";
import styles from "../prepare.module.css";

interface TickListProps {
  /** What is listed, in the plural. */
  noun: string;
  items: { name: string; note: string }[];
  /** How many that match are not listed. */
  more: number;
  ticked: readonly string[];
  onTick: (ticked: string[]) => void;
  search: string;
  onSearch: (search: string) => void;
}

export function TickList({ noun, items, more, ticked, onTick, search, onSearch }: TickListProps) {
  return (
    <>
      <TextInput
        type="search"
        aria-label={`Search the ${noun}`}
        placeholder={`Search the ${noun}`}
        value={search}
        onChange={onSearch}
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      />
      <ul aria-label={noun} className={styles.ticks}>
        {items.map(({ name, note }) => (
          <li key={name}>
            <Checkbox
              checked={ticked.includes(name)}
              onChange={(on) => onTick(on ? [...ticked, name] : ticked.filter((other) => other !== name))}
            >
              <span className={layout.truncate} title={name}>
                {name || "(empty)"}
              </span>
            </Checkbox>
            <small>{note}</small>
          </li>
        ))}
        {more > 0 && (
          <li>
            <small>{formatCount(more)} more; search to find them.</small>
          </li>
        )}
        {items.length === 0 && (
          <li>
            <small>None found.</small>
          </li>
        )}
      </ul>
    </>
  );
}

const MOST_LISTED = 200;

/** For a list that is here whole, and so can be searched here. */
export function SearchedTickList({ items, ...props }: Omit<TickListProps, "more" | "search" | "onSearch">) {
  const [search, setSearch] = useState("");
  const found = items.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return (
    <TickList
      {...props}
      items={found.slice(0, MOST_LISTED)}
      more={found.length - MOST_LISTED}
      search={search}
      onSearch={setSearch}
    />
  );
}
