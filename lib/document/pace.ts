/** Work that can be paused: it yields wherever other requests may have a turn. */
export type Steps<Result> = Generator<void, Result, void>;

/** How long work runs before the event loop gets a turn. */
const SLICE_MS = 4;
const ITEMS_PER_STEP = 64;

const paused: (() => void)[] = [];

function resumeOne(): void {
  paused.shift()!();
  if (paused.length > 0) setImmediate(resumeOne);
}

/** Waits for a turn. A turn of the event loop has one slice, however much work waits, so other requests come first. */
function nextTurn(): Promise<void> {
  return new Promise((resume) => paused.push(resume) === 1 && setImmediate(resumeOne));
}

/**
 * Runs work in slices. Work shorter than one slice never waits. `check` is called with the time worked so far, and may
 * throw.
 */
export async function inSlices<Result>(steps: Steps<Result>, check?: (workedMs: number) => void): Promise<Result> {
  let worked = 0;
  let start = performance.now();
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    const slice = performance.now() - start;
    if (slice < SLICE_MS) continue;
    check?.((worked += slice));
    await nextTurn();
    start = performance.now();
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** As `map`, for work that is quick for each item: it yields once for many. */
export function* mapInSteps<From, To>(all: From[], make: (each: From) => To): Steps<To[]> {
  const made: To[] = [];
  for (const each of all) if (made.push(make(each)) % ITEMS_PER_STEP === 0) yield;
  return made;
}
