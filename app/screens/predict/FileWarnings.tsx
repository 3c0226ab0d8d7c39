import type { ComponentProps } from "react";
import { Warnings } from "../../components/Notices.tsx";

/** More would push the rows off the screen. */
const MOST_UNFOLDED = 4;

export function FileWarnings(props: ComponentProps<typeof Warnings>) {
  return (
    <Warnings {...props} brief={props.notices.filter(({ serious }) => serious).length > MOST_UNFOLDED} />
  );
}
