import type { Notice } from "../../base/notice.ts";

/** Where the script departs from what Tabfit does with the same experiment. */
export class Differences {
  private readonly found = new Map<string, Notice>();

  add(topic: "reading" | "steps" | "split" | "encoding" | "model", message: string): void {
    this.found.set(message, { code: `spark-${topic}`, message });
  }

  get notices(): Notice[] {
    return [...this.found.values()];
  }
}
