/**
 * At a URL that names no language, the server sends the best translation that the page has, and one file serves every
 * reader who gets that one. So it is the browser that moves on to its own language's interface, by the menu's link.
 */
export const LANGUAGE_SCRIPT = `addEventListener('DOMContentLoaded', () => {
  const links = [...document.querySelectorAll('.language-menu a')];
  if (links.some((link) => link.pathname.split('/')[1] === location.pathname.split('/')[1])) return;
  const find = (tag, parts) => links.find((link) => link.lang.split('-', parts) + '' === tag.split('-', parts) + '');
  const best = navigator.languages.map((tag) => find(tag) ?? find(tag, 1)).find(Boolean);
  if (best?.rel === 'nofollow') location.replace(best.pathname + location.search + location.hash);
})`;
