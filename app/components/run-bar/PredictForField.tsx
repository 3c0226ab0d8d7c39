import { answerIn, answerInWords } from "../../../src/present/split.ts";
import { usePreparedTable, usePreview } from "../../state/engine/preview.ts";
import { act, useExperiment } from "../../state/project/store.ts";
import { SelectField } from "../fields.tsx";

/** The plausible answers. Set-up offers every column. */
export function PredictForField({ disabled }: { disabled: boolean }) {
  const { review, problem } = usePreview();
  const own = answerIn(useExperiment());
  const columns = usePreparedTable()?.columns ?? [];
  const use = review?.use;
  const dates = columns.filter(({ type }) => type === "datetime").map(({ name }) => name);
  const answer = own ?? use?.answer;
  // An answer that cannot be followed must still leave a way back.
  const offered = answer ? [...(use?.choices ?? []), answer, "similar" as const] : [];
  const answers = new Map(offered.map((one) => [JSON.stringify(one), one]));
  const found = JSON.stringify(use?.found);
  return (
    <SelectField
      inline
      label="You will predict for"
      title="The model is tested the way it will be used. Set-up offers every column."
      placeholder={review || problem ? "Not known yet" : "Checking…"}
      value={answer && JSON.stringify(answer)}
      options={[...answers].map(([key, one]) => [
        key,
        answerInWords(one, dates) + (key === found && answers.size > 1 ? " (detected)" : ""),
      ])}
      disabled={disabled || !answer}
      onChange={(key) => act.chooseAnswer(answers.get(key))}
    />
  );
}
