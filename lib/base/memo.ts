/** The cache is a tree with one level for each argument. Objects are held weakly, and other values in a plain map. */
interface CacheNode {
  objects: WeakMap<object, CacheNode> | null;
  values: Map<unknown, CacheNode> | null;
  done: boolean;
  result: unknown;
}

const newNode = (): CacheNode => ({ objects: null, values: null, done: false, result: undefined });

function child(node: CacheNode, key: unknown): CacheNode {
  const isObject = (typeof key === 'object' && key !== null) || typeof key === 'function';
  let found = isObject ? node.objects?.get(key) : node.values?.get(key);
  if (found) return found;
  found = newNode();
  if (isObject) node.objects = (node.objects ?? new WeakMap()).set(key, found);
  else node.values = (node.values ?? new Map()).set(key, found);
  return found;
}

/** Remembers a pure function's results by the identity of its arguments, for as long as they live. */
export function memo<Args extends [object, ...unknown[]], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const root = newNode();
  return (...args) => {
    let node = root;
    for (const arg of args) node = child(node, arg);
    if (!node.done) node.result = compute(...args);
    node.done = true;
    return node.result as Result;
  };
}
