import { Component, type ReactNode } from "react";
import { messageOf } from "../../src/worker/schemas.ts";
import { Problem } from "./Notices.tsx";

/** A part that throws takes only itself down; the work is in the stores and the worker. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { message: messageOf(error) };
  }

  override render() {
    const { message } = this.state;
    if (message === undefined) return this.props.children;
    return <Problem>This part could not be shown, but your work is kept. {message}</Problem>;
  }
}
