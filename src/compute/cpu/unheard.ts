/** Passes each item of a task's progress once, though a task that runs again sends it all again. */
export class Unheard {
  private heard = 0;
  private sent = 0;

  rewind(): void {
    this.sent = 0;
  }

  of<Item>(items: Item[]): Item[] {
    const fresh = items.slice(this.heard - this.sent);
    this.sent += items.length;
    this.heard += fresh.length;
    return fresh;
  }
}
