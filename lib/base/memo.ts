// Results are kept on the first argument itself. In a long-lived WeakMap, V8 would keep each message's data until a
// full collection, and collecting then takes a fifth of the time.

/** The cache is a tree with one level for the function, and one for each further argument. */
class CacheNode {
  isDone = false;
  result: unknown;
  // Most nodes only ever have one child, which is cheaper to hold than a map.
  private firstKey: unknown;
  private firstChild: CacheNode | undefined;
  private byObject: WeakMap<object, CacheNode> | undefined;
  private byValue: Map<unknown, CacheNode> | undefined;

  child(key: unknown): CacheNode {
    if (!this.firstChild) {
      this.firstKey = key;
      this.firstChild = new CacheNode();
    }
    if (key === this.firstKey) return this.firstChild;
    const isObject = typeof key === 'object' && key !== null;
    const known = isObject ? this.byObject?.get(key) : this.byValue?.get(key);
    if (known) return known;
    const added = new CacheNode();
    if (isObject) this.byObject = (this.byObject ?? new WeakMap()).set(key, added);
    else this.byValue = (this.byValue ?? new Map()).set(key, added);
    return added;
  }
}

/** Its constructor returns the given object, so a subclass's private fields are added to that object. */
class SameObject {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is the purpose of the class.
    return object;
  }
}

/** A private field cannot be seen or copied, so a changed copy of an object never inherits its results. */
class WithCache extends SameObject {
  readonly #cache = new CacheNode();

  static cacheOf(owner: object): CacheNode {
    if (#cache in owner) return owner.#cache;
    // A caller's frozen object may refuse the field. Its results are then not kept.
    return Object.isExtensible(owner) ? new WithCache(owner).#cache : new CacheNode();
  }
}

/** Remembers a pure function's results by the identity of its arguments, for as long as the first one lives. */
export function memo<Args extends [object, ...unknown[]], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    let node = WithCache.cacheOf(args[0]).child(compute);
    for (let index = 1; index < args.length; index++) node = node.child(args[index]);
    if (!node.isDone) node.result = compute(...args);
    node.isDone = true;
    return node.result as Result;
  };
}
