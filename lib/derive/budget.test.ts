import { expect, test } from 'vitest';
import { BusyError, ConversionBudget } from './budget.js';

/** A page of 10 bytes weighs 500. */
function budgetOf(limits = {}) {
  const budget = new ConversionBudget({ bytes: 1100, waitingBytes: 30, waitMs: 60_000, ...limits });
  const started = [];
  const start = (name, bytes = 10, signal = undefined) => {
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const done = budget.run(bytes, signal, () => (started.push(name), finished));
    return { done, finish: () => (finish(), done) };
  };
  return { start, started };
}

test('conversions run as long as they fit, and a small one passes those that wait', async () => {
  const { start, started } = budgetOf();
  const [first, , third] = [start('a'), start('b'), start('c'), start('small', 1)];
  expect(started).toEqual(['a', 'b', 'small']);
  await first.finish();
  await third.finish();
  expect(started).toEqual(['a', 'b', 'small', 'c']);
});

test('a page that outweighs the whole budget runs alone, but for small ones', () => {
  const { start, started } = budgetOf();
  for (const [name, bytes] of Object.entries({ huge: 1000, usual: 10, small: 2 })) start(name, bytes);
  expect(started).toEqual(['huge', 'small']);
});

test('a request is refused once the queue is full, or it has waited too long', async () => {
  const { start } = budgetOf({ waitMs: 1 });
  const [, , waiting, tooMuch] = [start('a'), start('b'), start('c', 25), start('d', 10)];
  await expect(tooMuch.done).rejects.toBeInstanceOf(BusyError);
  await expect(waiting.done).rejects.toMatchObject({ status: 503 });
});

test('a reader who hangs up leaves the queue, and nothing is converted for it', async () => {
  const { start, started } = budgetOf();
  const controller = new AbortController();
  const [first, , gone] = [start('a'), start('b'), start('c', 30, controller.signal)];
  controller.abort();
  await expect(gone.done).rejects.toThrow('aborted');
  const next = start('d', 10);
  await first.finish();
  await next.finish();
  expect(started).toEqual(['a', 'b', 'd']);
});
