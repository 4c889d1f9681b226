'use client';

import { useEffect } from 'react';
import type { Translation } from '../chrome/language-menu';

/**
 * At a URL that names no language, the server sends the best translation that the page has, and one file serves every
 * reader who gets that one. So it is the browser that moves on to the interface of its own language.
 */
export function FollowBrowser({ menu }: { menu: Translation[] }): null {
  useEffect(() => {
    const first = location.pathname.split('/')[1].toLowerCase();
    if (menu.some(({ language }) => language.segment.toLowerCase() === first)) return;
    const find = (tag: string, parts?: number): Translation | undefined =>
      menu.find(({ language }) => language.tag.split('-', parts).join() === tag.split('-', parts).join());
    const best = navigator.languages.map((tag) => find(tag) ?? find(tag, 1)).find(Boolean);
    if (best?.rel) location.replace(best.href + location.search + location.hash);
  }, [menu]);
  return null;
}
