import { formatCount } from "../../src/present/format.ts";
import type { ProjectFile } from "../../src/storage/project.ts";
import { count } from "../../src/worker/declarations.ts";
import { acceptOffer, offersIn, type Offered } from "../state/files/joining.ts";
import { act, useProject } from "../state/project/store.ts";
import { Button, onFirstClick } from "./Button.tsx";
import { Offer } from "./Offer.tsx";

const counted = ({ file }: ProjectFile, matched: number, rows: number) =>
  `${file.name}: ${count(matched, "row")} matched, ${formatCount(rows - matched)} unmatched`;

function JoinOffer({ offered }: { offered: Offered }) {
  const { id, main, other, key } = offered;
  const { rows, matched, otherRows, otherMatched } = key.matches;
  const names = key.on.map((name, at) => (name === key.otherOn[at] ? name : `${name} = ${key.otherOn[at]}`));
  return (
    <Offer
      actions={
        <>
          <Button look="primary" onClick={onFirstClick(() => acceptOffer(offered))}>
            Join them
          </Button>
          <Button
            title={`Predict for the rows of ${other.file.name} instead`}
            onClick={() => act.swapOffer(id)}
          >
            Swap the tables
          </Button>
          <Button look="quiet" onClick={() => act.declineOffer(id)}>
            Keep them apart
          </Button>
        </>
      }
    >
      Add {key.isOtherUnique ? "the columns" : "summaries"} of <strong>{other.file.name}</strong> to each row
      of <strong>{main.file.name}</strong>, by <strong>{names.join(" and ")}</strong>?
      <br />
      <small>
        {counted(main, matched, rows)} · {counted(other, otherMatched, otherRows)}
      </small>
    </Offer>
  );
}

/** Those that concern the open file. */
export function JoinOffers({ className }: { className: string }) {
  const project = useProject((whole) => whole);
  return offersIn(project)
    .filter(({ main, other }) => [main.id, other.id].includes(project.open))
    .map((offered) => (
      <div key={offered.id} className={className}>
        <JoinOffer offered={offered} />
      </div>
    ));
}
