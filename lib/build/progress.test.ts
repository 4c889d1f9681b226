import { expect, onTestFinished, test, vi } from 'vitest';
import { createProgress } from './progress.js';

test('a step logs a line every few seconds, and counts an item once', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const lines = [];
  const markDone = createProgress('Working', 5, (line) => lines.push(line));
  for (const item of 'abbcde') {
    vi.advanceTimersByTime(1000);
    markDone(item);
  }
  expect(lines).toEqual(['Working: 2 of 5', 'Working: 5 of 5']);
});
