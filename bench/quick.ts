/** With `BENCH_QUICK=1` a benchmark runs once on a small input. That shows that it works, and its figures mean nothing. */
export const QUICK: boolean = process.env.BENCH_QUICK === '1';
