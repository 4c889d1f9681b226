import { firstIndex } from '../../shown/sorted.js';

export interface Item {
  key: string;
  /** The other row need not have it. */
  optional?: boolean;
}

/** From the first index up to, but not including, the second. */
export type Range = [number, number];

/** A place where two rows differ. One of its ranges may be empty. */
export interface Hunk {
  left: Range;
  right: Range;
}

type Position = [left: number, right: number];

/** A place in both rows, and how it was reached. */
export interface Step {
  i: number;
  j: number;
  /** How many characters of `right[j]` the items before `left[i]` have matched. */
  matched: number;
  /** The last step before this one at which `left[i]` was paired with `right[j]`. */
  lastPair?: Step;
}

export interface WalkRules {
  isDone(step: Step): boolean;
  /** Whether `left[i]` may be left out. An item of `right` may be if it is optional. */
  canSkip(step: Step): boolean;
  /** How much of `right[j]` is matched once `left[i]` is paired with it, or `undefined` if the two do not pair. */
  match(step: Step): number | undefined;
}

/** Reads both rows from `start` in every way that the rules allow. Returns the first step that is done, or else the furthest. */
export function walk(left: Item[], right: Item[], [i, j]: Position, rules: WalkRules): Step {
  const seen = new Set<number>();
  const stack: Step[] = [{ i, j, matched: 0 }];
  let furthest = stack[0]!;
  for (let step = stack.pop(); step; step = stack.pop()) {
    if (rules.isDone(step)) return step;
    const { i, j, matched } = step;
    if (seen.size === seen.add((matched * (left.length + 1) + i) * (right.length + 1) + j).size) continue;
    if (i + j > furthest.i + furthest.j) furthest = step;
    if (right[j]?.optional && matched === 0) stack.push({ ...step, j: j + 1 });
    if (left[i] && rules.canSkip(step)) stack.push({ ...step, i: i + 1 });
    const length = left[i] && right[j] ? rules.match(step) : undefined;
    if (length === undefined) continue;
    const isWhole = length === right[j]!.key.length;
    stack.push({ i: i + 1, j: j + Number(isWhole), matched: isWhole ? 0 : length, lastPair: step });
  }
  return furthest;
}

/** The furthest that both rows can be read from `start` by pairing equal items and passing over optional ones. */
function advance(left: Item[], right: Item[], start: Position): Position {
  const { i, j } = walk(left, right, start, {
    isDone: ({ i, j }) => i === left.length && j === right.length,
    canSkip: ({ i }) => Boolean(left[i]!.optional),
    match: ({ i, j }) => (left[i]!.key === right[j]!.key ? right[j]!.key.length : undefined),
  });
  return [i, j];
}

/** For each required item, a key made of it and the required items that follow, `length` in all. */
function runsOf(items: Item[], length: number): (string | undefined)[] {
  const required = items.flatMap((item, at) => (item.optional ? [] : at));
  const runs = new Array<string | undefined>(items.length);
  required.forEach((at, index) => {
    runs[at] = JSON.stringify(required.slice(index, index + length).map((member) => items[member]!.key));
  });
  return runs;
}

/**
 * Makes a function that finds the nearest place from which `length` items agree again, or else the ends of both rows.
 */
function rejoiner(left: Item[], right: Item[], length: number): (from: Position) => Position {
  const runs = runsOf(left, length);
  const places = new Map<string | undefined, number[]>();
  runsOf(right, length).forEach((run, at) => places.get(run)?.push(at) ?? places.set(run, [at]));
  return (from) => {
    let best: Position = [left.length, right.length];
    for (let i = from[0]; i < left.length && i + from[1] < best[0] + best[1]; i++) {
      const candidates = places.get(runs[i]) ?? [];
      const j = candidates[firstIndex(candidates, (at) => at >= from[1])];
      if (j !== undefined && i + j < best[0] + best[1]) best = [i, j];
    }
    return best;
  };
}

function hunkBetween(left: Item[], right: Item[], from: Position, to: Position): Hunk {
  let [i, j] = to;
  for (;;) {
    const [a, b] = [i > from[0] ? left[i - 1] : undefined, j > from[1] ? right[j - 1] : undefined];
    if (a && a.key === b?.key) [i, j] = [i - 1, j - 1];
    else if (a?.optional) i--;
    else if (b?.optional) j--;
    else return { left: [from[0], i], right: [from[1], j] };
  }
}

/**
 * Where two rows differ. There are no hunks exactly when leaving out some optional items makes the rows equal, which
 * a diff library cannot express. A hunk ends where `rejoin` items in a row agree again.
 */
export function align(left: Item[], right: Item[], rejoin: number): Hunk[] {
  const hunks: Hunk[] = [];
  let findRejoin: ReturnType<typeof rejoiner> | undefined;
  let at = advance(left, right, [0, 0]);
  while (at[0] < left.length || at[1] < right.length) {
    findRejoin ??= rejoiner(left, right, rejoin);
    const to = findRejoin(at);
    hunks.push(hunkBetween(left, right, at, to));
    at = advance(left, right, to);
  }
  return hunks;
}
