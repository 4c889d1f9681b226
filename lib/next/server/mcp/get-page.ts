import { STATUS_CODES } from 'node:http';
import { unescape } from 'node:querystring';
import type { CallToolResult } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { AppAnswer } from '../../../derive/answer.js';
import { outlineOf, splitIntoParts } from '../../../document/markdown-parts.js';
import { estimateTokens } from '../../../formats/tokens.js';
import { SECTION_PARAMETER, TOP } from '../../../formats/section.js';
import { selectLanguage } from '../../../http/language.js';
import { translationsOf } from '../../../http/site.js';
import { resolveTarget } from '../../../http/target.js';
import { canonicalHref, canonicalOrigin, pageHref } from '../../../http/urls.js';
import { incomingAt } from '../../../routing/app-router.js';
import { appPageHref } from '../../../routing/app-page.js';
import type { Store } from '../../../store/read.js';
import { mediaTypeOf } from '../../../system/client.js';
import { hashOf } from '../../../system/hash.js';
import { fetchAsRequester } from '../app/fetch-html.js';
import { stateOf } from '../app/state.js';
import { cursorInput, languageInput, pathInput, ToolError, withBasePath, type Call } from './call.js';

export const GET_PAGE = {
  title: 'Get a page',
  description: 'Gives a page of the site as markdown. A long page comes in parts: pass nextCursor for the next one.',
  inputSchema: z.object({
    path: pathInput
      .min(1)
      .describe('The path of a page, such as "/docs/install", or its URL. A #fragment gives that section.'),
    language: languageInput,
    section: pathInput.optional().describe('A section from search, or a heading, to get only what stands under it.'),
    cursor: cursorInput,
  }),
};

type PageInput = z.infer<typeof GET_PAGE.inputSchema>;

/** At one token a character, as in Japanese, a part still fits what clients allow a tool's result. */
const MAX_PART_LENGTH = 20_000;
const MAX_HEADINGS_NAMED = 50;
const CUT = new RegExp(`^${SECTION_PARAMETER}: "(.*)"$`, 'm');

/** The root-relative URL to ask for. It throws for another host, and for a route that is known not to be a page. */
function hrefOf(store: Store, { path, language }: PageInput): string {
  const { site } = store.index;
  const url = URL.canParse(path, site.origin) ? new URL(path, site.origin) : undefined;
  if (!url || ![site.origin, canonicalOrigin(site)].includes(url.origin))
    throw new ToolError(`This server reads only the pages of its own site. Give a path, such as "/".`);
  const pathname = withBasePath(site, url.pathname);
  const target = resolveTarget(site, pathname);
  if (target.kind === 'page') {
    // A translation is fetched from its own URL, since the app's middleware may redirect the negotiated one there.
    const chosen = language && selectLanguage(language, translationsOf(site, target.path));
    return (
      (chosen ? canonicalHref(site, target.path, chosen) : pageHref(site, target.path, target.locale)) + url.search
    );
  }
  const { map } = stateOf(store);
  const own = target.kind === 'foreign' ? map.pathOf(pathname) : undefined;
  if (own === undefined || map.routeAt(pathname)?.kind === 'nonPage')
    throw new ToolError(`${url.pathname} is not a page. Use search or list_pages to find one.`);
  return appPageHref(site, own) + url.search;
}

/** A redirect is reported and not followed, so that a login page is never taken for the page that was asked for. */
function markdownOf(href: string, answer: AppAnswer): string {
  const { status } = answer;
  const { location } = answer.headers;
  const text = mediaTypeOf(answer) === 'text/markdown' ? answer.body.toString() : undefined;
  if (status === 200 && text !== undefined) return text;
  if (status === 200) throw new ToolError(`${href} has no markdown.`);
  const detail = location ? `It redirects to ${location}` : splitIntoParts(text ?? '', MAX_PART_LENGTH)[0];
  throw new ToolError(`${href} answered ${status} ${STATUS_CODES[status] ?? ''}.\n\n${detail}`.trim());
}

/** A page's 401, or its 403 for a token's scope, as the MCP specification's challenge, whose scheme is `Bearer`. */
function challengeOf({ status, headers }: AppAnswer): Call['challenge'] {
  const header = headers['www-authenticate'] ?? '';
  const isBearer = /^bearer\b/i.test(header);
  if (status === 401) return { status, header: isBearer ? header : ['Bearer', header].filter(Boolean).join(', ') };
  return status === 403 && isBearer ? { status, header } : undefined;
}

/** The section alone, if the page's URL has cut one out. As in a browser, a fragment that names none gives the page. */
function selectSection(markdown: string, isRequired: boolean): string {
  const [title, ...headings] = outlineOf(markdown).headings;
  const id = CUT.exec(markdown.slice(0, title?.offset))?.[1];
  if (id !== undefined && id !== TOP) return markdown.slice(headings[0]!.offset);
  if (id !== undefined || !isRequired) return markdown;
  const names = headings.map(({ text }) => `- ${text}`);
  throw new ToolError(`The page has no such section. It has:\n\n${names.slice(0, MAX_HEADINGS_NAMED).join('\n')}`);
}

/**
 * A cursor holds a part's number and a hash of only its first line, since a dynamic page may differ on each request.
 */
function cursorOf(part: string, index: number): string {
  return `${index}.${hashOf(Buffer.from(part.split('\n', 1)[0]!)).slice(0, 8)}`;
}

/** Fetches the page's markdown from its own URL with the caller's headers, so that the app's guards apply. */
export async function getPage(call: Call, input: PageInput): Promise<CallToolResult> {
  const { store, requester, cookies, event } = call;
  const href = hrefOf(store, input);
  const name = input.section?.replace(/^#/, '') || unescape(/#(.*)/.exec(input.path)?.[1] ?? '');
  const query = name && (href.includes('?') ? '&' : '?') + new URLSearchParams({ [SECTION_PARAMETER]: name });
  // The request must reach our middleware, which refuses it if a rewrite leads to something that is not a page.
  if (!stateOf(store).map.matches('file', incomingAt(href))) throw new ToolError(`${href} has no markdown.`);
  const fetchMarkdown = fetchAsRequester(store.index.site.origin, requester, { asks: 'markdown' });
  const answer = await fetchMarkdown(href + query, { language: input.language });
  cookies.push(...(answer.cookies ?? []));
  call.challenge ??= challengeOf(answer);
  const parts = splitIntoParts(selectSection(markdownOf(href, answer), Boolean(input.section)), MAX_PART_LENGTH);
  const cursors = parts.map(cursorOf);
  const at = input.cursor ? cursors.indexOf(input.cursor) : 0;
  if (at < 0) throw new ToolError('The cursor does not fit: the page may have changed. Call again without it.');
  const [markdown, language] = [parts[at]!, answer.headers['content-language']];
  Object.assign(event, { format: 'markdown', language, tokens: (event.tokens ?? 0) + estimateTokens(markdown) });
  const nextCursor = cursors[at + 1];
  const more = nextCursor ? [`The page goes on. Call again with the cursor "${nextCursor}".`] : [];
  // `structuredContent` would repeat the text, or else some clients would show it in the text's place.
  return { content: [markdown, ...more].map((text) => ({ type: 'text', text })), _meta: { language, nextCursor } };
}
