import { createElement, lazy, type ComponentType } from "react";

const renewals: (() => void)[] = [];

/** Lets each part that could not be downloaded try again when it is next drawn. */
export function forgetFailedLoads(): void {
  for (const renew of renewals.splice(0)) renew();
}

/** React's `lazy`, which would keep a failure for as long as the page lives. */
export function lazyPart<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  const attempt = (): ComponentType<Props> =>
    lazy(() =>
      load().catch((cause: unknown) => {
        renewals.push(() => (part = attempt()));
        throw new Error(
          "It could not be downloaded. Check the connection. If that is not it, reload the page.",
          { cause },
        );
      }),
    );
  let part = attempt();
  return function LazyPart(props) {
    return createElement(part, props);
  };
}
