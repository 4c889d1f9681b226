import type { Element } from 'hast';
import { memoize } from '../document/memoize.js';

type Point = [x: number, y: number];

type Shape = 'check' | 'x' | undefined;

const MAX_PATH = 60;

/** The strokes of a short path of straight lines, each as its points. */
function strokesOf(path: string): Point[][] | undefined {
  if (/[^ml\d\s.,-]/i.test(path)) return undefined;
  const strokes: Point[][] = [];
  let [x, y] = [0, 0];
  for (const [, command, rest] of path.matchAll(/([ml])([^ml]*)/gi)) {
    const numbers = rest!.match(/-?(?:\d+\.?\d*|\.\d+)/g)?.map(Number) ?? [];
    if (command === 'M' || command === 'm') strokes.push([]);
    for (let at = 0; at + 1 < numbers.length; at += 2) {
      if (command === 'M' || command === 'L') [x, y] = [0, 0];
      strokes.at(-1)?.push([(x += numbers[at]!), (y += numbers[at + 1]!)]);
    }
  }
  return strokes;
}

function pathOf(shape: Element): string {
  const { d, points, x1, y1, x2, y2 } = shape.properties;
  return String(d ?? `M${points ?? `${x1} ${y1} ${x2} ${y2}`}`);
}

function shapeOfPaths(paths: string[]): Shape {
  const each = paths.map(strokesOf);
  if (each.includes(undefined)) return undefined;
  const strokes = each.flatMap((all) => all!).map((points) => points.toSorted((a, b) => a[0] - b[0]));
  const [[a, b, c] = [], [d, e] = []] = strokes;
  if (strokes.length === 1 && strokes[0]!.length === 3) {
    // Down a little, and up much further. A chevron's two legs are alike.
    const [down, up] = [b![1] - a![1], b![1] - c![1]];
    return down > 0 && up > down * 1.5 && a![0] < b![0] && b![0] < c![0] ? 'check' : undefined;
  }
  if (strokes.length !== 2 || strokes.some(({ length }) => length !== 2)) return undefined;
  const isNear = (one: number, other: number): boolean => Math.abs(one - other) < 0.5;
  const crosses = isNear(a![0], d![0]) && isNear(b![0], e![0]) && isNear(a![1], e![1]) && isNear(b![1], d![1]);
  return crosses && !isNear(a![1], b![1]) ? 'x' : undefined;
}

const memoizedShape = memoize((paths) => shapeOfPaths(paths.split('|')));

/** Whether an `<svg>` with no name is drawn as a tick or as a cross, as those of Heroicons and Feather are. */
export function shapeOf(svg: Element): Shape {
  const shapes = svg.children.filter((each) => each.type === 'element');
  const paths = shapes.length > 2 ? [] : shapes.map(pathOf);
  if (paths.length === 0 || paths.some(({ length }) => length > MAX_PATH)) return undefined;
  return memoizedShape(paths.join('|'));
}
