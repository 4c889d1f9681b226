import { expect, onTestFinished, test, vi } from 'vitest';

const MB = 2 ** 20;

vi.mock('node:v8', () => ({ getHeapStatistics: () => ({ heap_size_limit: 4 * 220 * 2 ** 20 }) }));

/** A process with nothing running. It has room for 220 MB, and a page of 2 MB weighs 100. */
async function budgetOf() {
  vi.resetModules();
  delete globalThis[Symbol.for('next-negotiate.budget')];
  const { BusyError, withinBudget } = await import('./budget.js');
  const started = [];
  const start = (name, size = 2, signal = undefined) => {
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const done = withinBudget(size * MB, () => (started.push(name), finished), signal);
    return { done, finish: () => (finish(), done) };
  };
  return { start, started, BusyError };
}

test('conversions run as long as they fit, and a small one passes those that wait', async () => {
  const { start, started } = await budgetOf();
  const [first, , third] = [start('a'), start('b'), start('c'), start('small', 0.2)];
  expect(started).toEqual(['a', 'b', 'small']);
  await first.finish();
  await third.finish();
  expect(started).toEqual(['a', 'b', 'small', 'c']);
});

test('a page that outweighs the whole budget runs alone, but for small ones', async () => {
  const { start, started } = await budgetOf();
  for (const [name, size] of Object.entries({ huge: 200, usual: 2, small: 0.4 })) start(name, size);
  expect(started).toEqual(['huge', 'small']);
});

test('a request is refused once the queue is full, or it has waited too long', async () => {
  const { start, BusyError } = await budgetOf();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [, , waiting, tooMuch] = [start('a'), start('b'), start('c', 63), start('d')];
  await expect(tooMuch.done).rejects.toBeInstanceOf(BusyError);
  vi.advanceTimersByTime(5000);
  await expect(waiting.done).rejects.toMatchObject({ status: 503 });
});

test('a reader who hangs up leaves the queue, and nothing is converted for it', async () => {
  const { start, started } = await budgetOf();
  const controller = new AbortController();
  const [first, , gone] = [start('a'), start('b'), start('c', 64, controller.signal)];
  controller.abort();
  await expect(gone.done).rejects.toThrow('aborted');
  const next = start('d');
  await first.finish();
  await next.finish();
  expect(started).toEqual(['a', 'b', 'd']);
});

test('a request that waits is not woken by each conversion that ends', async () => {
  const { start, started } = await budgetOf();
  const { signal } = new AbortController();
  const listen = vi.spyOn(signal, 'addEventListener');
  const all = Array.from({ length: 8 }, (_, at) => start(at, 2, signal));
  for (const each of all) await each.finish();
  expect(started).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expect(listen).toHaveBeenCalledTimes(6);
});
