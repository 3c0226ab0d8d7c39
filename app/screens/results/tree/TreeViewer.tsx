import { ChevronLeft, ChevronRight, ChevronsLeft } from "lucide-react";
import { useState } from "react";
import type { Report } from "../../../../src/experiment/results/report.ts";
import { formatCount, formatPercent } from "../../../../src/present/format.ts";
import { engine } from "../../../../src/worker/client.ts";
import { count, TASKS } from "../../../../src/worker/declarations.ts";
import { Button } from "../../../components/Button.tsx";
import { Figure } from "../../../components/Card.tsx";
import { Busy } from "../../../components/EmptyState.tsx";
import { TextInput } from "../../../components/fields.tsx";
import { Problem } from "../../../components/Notices.tsx";
import { useQuery } from "../../../state/engine/use-query.ts";
import layout from "../../../styles/layout.module.css";
import type { ModelProps } from "../props.ts";
import { layOut, type Placed, type Trail } from "./layout.ts";
import styles from "./tree.module.css";
import { LEVELS, TreeDiagram } from "./TreeDiagram.tsx";
import { conditionOf, conditionText, describeValues, predictionOf } from "./words.ts";

const CLASSES_NAMED = 6;

function TreeChoice({
  tree,
  treeCount,
  onChange,
}: {
  tree: number;
  treeCount: number;
  onChange: (tree: number) => void;
}) {
  const choose = (index: number) =>
    Number.isInteger(index) && index >= 0 && index < treeCount && onChange(index);
  return (
    <div className={styles.choice}>
      <Button look="quiet" aria-label="Previous tree" disabled={tree === 0} onClick={() => choose(tree - 1)}>
        <ChevronLeft />
      </Button>
      Tree
      <TextInput
        aria-label="Tree number"
        inputMode="numeric"
        value={String(tree + 1)}
        onChange={(text) => choose(Number(text) - 1)}
      />
      of {formatCount(treeCount)}
      <Button
        look="quiet"
        aria-label="Next tree"
        disabled={tree === treeCount - 1}
        onClick={() => choose(tree + 1)}
      >
        <ChevronRight />
      </Button>
    </div>
  );
}

function classShares({ classes }: Report, shares: number[]): string {
  return classes
    .map((label, index) => ({ label, share: shares[index] }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .slice(0, CLASSES_NAMED)
    .map(({ label, share }) => `${label}: ${formatPercent(share)}`)
    .join(", ");
}

/** The whole rule that leads to a node, with nothing cut short. */
function Rule({ node: { trail, view }, prediction }: { node: Placed; prediction: string }) {
  const conditions = trail.flatMap(({ by }) => (by ? conditionText(conditionOf(by.split, by.side)) : []));
  return (
    <section aria-label="Chosen node" className={styles.rule}>
      <p>
        <strong>{count(view.rows, "row")}</strong> · {prediction} ·{" "}
        {view.split ? `split next by ${view.split.column}` : "a leaf"}
      </p>
      <ol>
        {conditions.map((condition, depth) => (
          <li key={depth}>
            <small>{depth === 0 ? "where" : "and"}</small> {condition}
          </li>
        ))}
      </ol>
    </section>
  );
}

export function TreeViewer({ run: { id, report }, model, colour }: ModelProps) {
  /** `top` leads to the node in the first column; it is empty until the user leaves the root. */
  const [wanted, setWanted] = useState<{ tree: number; top: Trail }>({ tree: 0, top: [] });
  const [chosen, setChosen] = useState(0);
  const viewTree = (id: string, model: string, { tree, top }: typeof wanted) =>
    engine.viewTree(id, model, { tree, node: top.at(-1)?.view.node, depth: LEVELS });
  const { value: view, error, args } = useQuery(viewTree, [id, model, wanted]);
  if (error !== undefined) return <Problem>{error}</Problem>;
  if (!view || !args) return <Busy>Reading the tree…</Busy>;

  const [, , { top }] = args;
  const { nodes, rowCount } = layOut({ view: view.root, by: top.at(-1)?.by }, top.slice(0, -1));
  const selected = nodes.find((node) => node.view.node === chosen) ?? nodes[0];
  const predict = (node: Placed) => predictionOf(node.view.value, report, view);
  const showFrom = (trail: Trail) => setWanted({ ...wanted, top: trail });
  const hasShares = TASKS[report.task].hasClasses && !view.boosted;
  function chooseTree(tree: number) {
    setWanted({ tree, top: [] });
    setChosen(0);
  }

  return (
    <Figure
      title="Tree diagram"
      note={`${describeValues(report, view)}. A thicker line carries more rows. The tree has ${count(view.nodeCount, "node")}.`}
      actions={
        view.treeCount > 1 && (
          <TreeChoice tree={wanted.tree} treeCount={view.treeCount} onChange={chooseTree} />
        )
      }
    >
      <div className={styles.way}>
        {top.length > 1 && (
          <div className={layout.row}>
            <Button onClick={() => showFrom([])}>
              <ChevronsLeft />
              To the root
            </Button>
            <Button onClick={() => showFrom(top.slice(0, -1))}>
              <ChevronLeft />
              One level up
            </Button>
            <small>From depth {top.length - 1}.</small>
          </div>
        )}
        <small>Click a box, or walk with the arrow keys. A box with an arrow splits further.</small>
      </div>
      <div className={styles.sideways}>
        <TreeDiagram
          {...{ nodes, rowCount, selected, colour }}
          predictionOf={predict}
          onSelect={(trail) => setChosen(trail[trail.length - 1].view.node)}
          onShowFrom={showFrom}
        />
      </div>
      <Rule
        node={selected}
        prediction={hasShares ? classShares(report, selected.view.value) : predict(selected).text}
      />
    </Figure>
  );
}
