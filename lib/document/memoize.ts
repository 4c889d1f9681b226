const MAX_KEYS = 5000;
const MAX_KEY_LENGTH = 1000;

/** Caches a function of a short string of which a site has few, such as a list of classes or a language tag. */
export function memoize<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found!;
    if (known.size >= MAX_KEYS) known.clear();
    // A slice of a page would keep the whole page in memory, so the cache gets a copy.
    const copy = [...key].join('');
    const value = compute(copy);
    if (copy.length <= MAX_KEY_LENGTH) known.set(copy, value);
    return value;
  };
}
