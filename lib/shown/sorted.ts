/** Binary search. `test` must be false for some first items and true for the rest. Returns `items.length` if none passes. */
export function firstIndex<T>(items: T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
