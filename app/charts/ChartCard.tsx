import { Figure, type CardProps } from "../components/Card.tsx";
import { ChartDownload } from "./ChartDownload.tsx";

/** A figure that can be downloaded, once it is `ready`. */
export function ChartCard({ actions, ready = true, ...figure }: CardProps & { ready?: boolean }) {
  const tools = (
    <>
      {actions}
      <ChartDownload title={figure.title} disabled={!ready} />
    </>
  );
  return <Figure {...figure} actions={tools} />;
}
