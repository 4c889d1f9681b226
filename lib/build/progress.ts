const INTERVAL_MS = 3000;

/**
 * Makes a function to call with each item that is done, once or more. It logs how far the step is every few seconds, as
 * whole lines that read the same in a terminal and in a CI log. A short step logs nothing.
 */
export function createProgress<Item>(doing: string, total: number, log: (line: string) => void): (item: Item) => void {
  const done = new Set<Item>();
  let last = Date.now();
  return (item) => {
    done.add(item);
    if (Date.now() - last < INTERVAL_MS) return;
    log(`${doing}: ${done.size} of ${total}`);
    last = Date.now();
  };
}
