/** A client chooses some keys, so their total length is bounded. Each counts for 100 more, for its entry. */
const MAX_LENGTH = 2 ** 21;
const MAX_KEY_LENGTH = 1000;

/** Caches a function of a short string of which a site has few, such as a list of classes or a pathname. */
export function memoize<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  let length = 0;
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found!;
    if (key.length > MAX_KEY_LENGTH) return compute(key);
    if (length > MAX_LENGTH) known.clear();
    length = (known.size > 0 ? length : 0) + key.length + 100;
    // A slice of a page or a URL would keep the whole in memory, so the cache gets a copy.
    const copy = [...key].join('');
    const value = compute(copy);
    known.set(copy, value);
    return value;
  };
}
