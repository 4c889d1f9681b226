/** A `Map`, a `WeakMap` or an `LRUCache`. */
type Cache<K, Value> = Pick<Map<K, Value>, 'get' | 'has' | 'delete'> & { set(key: K, value: NoInfer<Value>): unknown };

/** What `cache` has under `key`. If it has nothing, `make` gives the value. A promise that rejects is not kept. */
export function remembered<Key, Value>(cache: Cache<Key, Value>, key: Key, make: () => Value): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known!;
  const value = make();
  cache.set(key, value);
  if (value instanceof Promise) value.catch(() => cache.delete(key));
  return value;
}

/** Runs `make` once for each first argument, and keeps the result for as long as that object lives. */
export function oncePer<Args extends [object, ...unknown[]], Value>(make: (...args: Args) => Value): typeof make {
  const made = new WeakMap<object, Value>();
  return (...args) => remembered(made, args[0], () => make(...args));
}
