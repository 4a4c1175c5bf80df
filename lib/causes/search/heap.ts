/** A priority queue. Items of equal cost leave in the order in which they came, so that results repeat. */
export class Heap<Item extends { cost: number }> {
  private readonly entries: { item: Item; order: number }[] = [];
  private pushed = 0;

  push(item: Item): void {
    let at = this.entries.push({ item, order: this.pushed++ }) - 1;
    while (at > 0 && this.swapIfBefore(at, (at - 1) >> 1)) at = (at - 1) >> 1;
  }

  pop(): Item | undefined {
    const [first] = this.entries;
    const last = this.entries.pop();
    if (!last || last === first) return first?.item;
    this.entries[0] = last;
    for (let at = 0; ; ) {
      const left = 2 * at + 1;
      const child = this.isBefore(left + 1, left) ? left + 1 : left;
      if (!this.swapIfBefore(child, at)) return first?.item;
      at = child;
    }
  }

  private isBefore(one: number, other: number): boolean {
    const a = this.entries[one];
    const b = this.entries[other];
    return a !== undefined && b !== undefined && (a.item.cost - b.item.cost || a.order - b.order) < 0;
  }

  private swapIfBefore(one: number, other: number): boolean {
    const a = this.entries[one];
    const b = this.entries[other];
    if (!a || !b || !this.isBefore(one, other)) return false;
    this.entries[one] = b;
    this.entries[other] = a;
    return true;
  }
}
