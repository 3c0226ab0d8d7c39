import { InputError } from "../base/errors.ts";

/** In every id, so that one from an engine that has died never names something in the next. */
const LIFE = Math.random().toString(36).slice(2, 10);

/** Holds one kind of thing for the page, which knows each by its id. */
export class Registry<Item> {
  private readonly items = new Map<string, Item>();
  private made = 0;

  constructor(private readonly noun: string) {}

  put(item: Item): string {
    const id = `${this.noun}-${++this.made}-${LIFE}`;
    this.items.set(id, item);
    return id;
  }

  replace(id: string, item: Item): void {
    this.items.set(id, item);
  }

  get(id: string): Item {
    const item = this.items.get(id);
    if (item === undefined) throw new InputError(`That ${this.noun} is no longer open.`);
    return item;
  }

  has(id: string): boolean {
    return this.items.has(id);
  }

  all(): Item[] {
    return [...this.items.values()];
  }

  release(id: string): void {
    this.items.delete(id);
  }
}
