interface Node {
  objects?: WeakMap<object, Node>;
  values?: Map<unknown, Node>;
  done?: { result: unknown };
}

function child(node: Node, key: unknown): Node {
  const isObject = (typeof key === 'object' && key !== null) || typeof key === 'function';
  let found = isObject ? node.objects?.get(key) : node.values?.get(key);
  if (found) return found;
  found = {};
  if (isObject) node.objects = (node.objects ?? new WeakMap()).set(key, found);
  else node.values = (node.values ?? new Map()).set(key, found);
  return found;
}

/**
 * Remembers a pure function's results by the identity of its arguments, for as long as they live.
 * This is how the checks under one draft reuse the work done under another.
 */
export function memo<Args extends [object, ...unknown[]], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const root: Node = {};
  return (...args) => {
    let node = root;
    for (const arg of args) node = child(node, arg);
    node.done ??= { result: compute(...args) };
    return node.done.result as Result;
  };
}
