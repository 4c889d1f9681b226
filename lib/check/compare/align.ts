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

/** The furthest that both rows can be read from `start` by pairing equal items and passing over optional ones. */
function advance(left: Item[], right: Item[], start: Position): Position {
  const seen = new Set<number>();
  const stack = [start];
  let furthest = start;
  for (let at = stack.pop(); at; at = stack.pop()) {
    const [i, j] = at;
    if (i === left.length && j === right.length) return at;
    if (seen.size === seen.add(i * (right.length + 1) + j).size) continue;
    if (i + j > furthest[0] + furthest[1]) furthest = at;
    if (right[j]?.optional) stack.push([i, j + 1]);
    if (left[i]?.optional) stack.push([i + 1, j]);
    if (left[i] && left[i].key === right[j]?.key) stack.push([i + 1, j + 1]);
  }
  return furthest;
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
