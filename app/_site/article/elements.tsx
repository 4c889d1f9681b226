import Link from 'next/link';
import { isValidElement, type ComponentProps, type ElementType, type ReactNode } from 'react';
import type { Page } from 'next-negotiate/server';
import { linkFor, type PageAddress } from '../link-for';
import { siteMap } from '../site-map';
import { pageIn, type Language, type Tree } from '../tree';
import { Box } from './box';
import { CodeBlock } from './code-block';
import { DetourLink } from './detour-link';

type CodeProps = ComponentProps<'code'> & { 'data-meta'?: string };

/** A link to a content page keeps the reader's language, and navigates without a reload. */
function anchorFor({ byHref, byPath }: Tree, text: Language, reader: Language): ElementType {
  return function Anchor(props: ComponentProps<'a'>): ReactNode {
    const { href = '' } = props;
    const end = href.search(/[?#]|$/);
    const page = byHref.get(href.slice(0, end));
    if (!page) return <a {...props} />;
    const branch = byPath.get(page.meta.path)!;
    // The author may have named another translation than the text's own.
    const link: PageAddress =
      page === pageIn(branch, text) ? linkFor(pageIn(branch, reader), reader) : { href: page.href };
    const to = link.href + href.slice(end);
    if (link.rel && reader.tag === text.tag) return <DetourLink {...props} detour={to} />;
    return <Link {...props} {...link} href={to} prefetch={link.rel && false} />;
  };
}

function headingFor(Tag: 'h2' | 'h3' | 'h4'): ElementType {
  return function Heading({ children, ...props }: ComponentProps<'h2'>): ReactNode {
    return (
      <Tag {...props}>
        {children}
        {/* For the pointer alone: the table of contents has the same links for the keyboard. */}
        {props.id && <a className="heading-link" href={`#${props.id}`} aria-hidden="true" tabIndex={-1} />}
      </Tag>
    );
  };
}

function preFor(language: Language): ElementType {
  return function Pre(props: ComponentProps<'pre'>): ReactNode {
    const code = isValidElement<CodeProps>(props.children) ? props.children.props : {};
    // Raw HTML may hold a <pre> with any markup inside.
    if (typeof code.children !== 'string') return <pre tabIndex={0} {...props} />;
    const syntax = /\blanguage-(\S+)/.exec(code.className ?? '')?.[1];
    return <CodeBlock code={code.children} syntax={syntax} meta={code['data-meta']} language={language} />;
  };
}

function Table(props: ComponentProps<'table'>): ReactNode {
  return (
    <div className="table-frame" tabIndex={0}>
      <table {...props} />
    </div>
  );
}

/** React preloads every image that is not lazy, even those of a page that is only prefetched. */
function Image(props: ComponentProps<'img'>): ReactNode {
  return <img loading="lazy" {...props} />;
}

const FIXED = { div: Box, img: Image, h2: headingFor('h2'), h3: headingFor('h3'), h4: headingFor('h4'), table: Table };

/** What `<Content>` draws with. A component added here needs no import in the content. */
export async function elementsFor(page: Page, reader: Language): Promise<Record<string, ElementType>> {
  return { ...FIXED, a: anchorFor(await siteMap(), page.language, reader), pre: preFor(reader) };
}
