export interface ThinnedMemory<Item> {
  items: Item[];
  stride: number;
}

/** A list of bounded length. When it overflows it drops every second item, and from then on wants half as many. */
export class Thinned<Item> {
  items: Item[];
  /** One item in this many is wanted. */
  stride: number;
  private passed = 0;

  constructor(
    private readonly most: number,
    memory?: ThinnedMemory<Item>,
  ) {
    this.items = [...(memory?.items ?? [])];
    this.stride = memory?.stride ?? 1;
  }

  /** Counts one more candidate, and tells whether to add it. */
  wantsNext(): boolean {
    this.passed = (this.passed + 1) % this.stride;
    return this.passed === 0;
  }

  add(item: Item): void {
    if (this.items.push(item) <= this.most) return;
    this.items = this.items.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }

  memory(): ThinnedMemory<Item> {
    return { items: [...this.items], stride: this.stride };
  }
}
