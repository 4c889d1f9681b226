import type { ReactNode } from 'react';
import type { Page } from 'next-negotiate/server';

/** The images of the front matter, which the JSON-LD states. The site's own load from whichever host serves it. */
export function Cover({ page: { meta, formats } }: { page: Page }): ReactNode {
  const origin = formats[0].url.slice(0, -formats[0].href.length);
  return meta.images?.map(({ url, alt = '' }) => (
    <img key={url} className="cover" src={url.startsWith(`${origin}/`) ? url.slice(origin.length) : url} alt={alt} />
  ));
}
