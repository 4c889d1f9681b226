/** The URL of a request as a page sees it, which is without the parameter that Next hides. */
export function appUrlOf({ url }) {
  return url.replace(/[?&]_rsc=[^&]*$/, '');
}
