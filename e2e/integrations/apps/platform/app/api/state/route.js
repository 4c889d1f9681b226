/** Sets what becomes of each of the goods: `?mug=deleted&jug=failing`. */
export function POST({ nextUrl }) {
  globalThis.goods = Object.fromEntries(nextUrl.searchParams);
  return new Response();
}
