import { McpServer, type CallToolResult } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { FetchHtmlError } from '../../../derive/answer.js';
import { publicUrl } from '../../../http/urls.js';
import { ToolError, type Call } from './call.js';
import { listPages, searchPages } from './find-pages.js';
import { getPage, type PagePart } from './get-page.js';

const MAX_PATH = 2000;
const MAX_QUERY = 1000;

const language = z
  .string()
  .max(35)
  .regex(/^[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*$/, 'Give a language tag, such as "en" or "pt-BR"')
  .optional()
  .describe('A language tag, such as "de". A page that lacks this language comes in another.');
const cursor = z.string().max(MAX_PATH).optional().describe('The nextCursor of the call before, to get what follows.');
const annotations = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

const SEARCH = {
  title: 'Search',
  description: "Finds the sections of the site's public pages that answer a query, best first. Read one with get_page.",
  inputSchema: z.object({ query: z.string().min(1).max(MAX_QUERY).describe('A question, or a few words.'), language }),
  annotations,
};

const GET_PAGE = {
  title: 'Get a page',
  description: 'Gives a page of the site as markdown. A long page comes in parts: pass nextCursor for the next one.',
  inputSchema: z.object({
    path: z
      .string()
      .min(1)
      .max(MAX_PATH)
      .describe('The path of a page, such as "/docs/install", or its URL. A #fragment gives that section.'),
    language,
    section: z
      .string()
      .max(MAX_PATH)
      .optional()
      .describe('A section from search, or a heading, to get only what stands under it.'),
    cursor,
  }),
  annotations,
};

const LIST_PAGES = {
  title: 'List pages',
  description: "Lists the site's public pages by path, with their titles and descriptions.",
  inputSchema: z.object({
    under: z.string().max(MAX_PATH).optional().describe('A path, such as "/docs", to list only the pages under it.'),
    language,
    cursor,
  }),
  annotations,
};

function contentOf(...texts: string[]): CallToolResult['content'] {
  return texts.map((text) => ({ type: 'text', text }));
}

/** Only a message that was written for the caller is sent. Any other may name files or addresses, and is logged. */
async function resultOf<Value extends object>(
  work: Promise<Value>,
  present = (value: Value): CallToolResult => ({ content: contentOf(JSON.stringify(value)), structuredContent: value }),
): Promise<CallToolResult> {
  try {
    return present(await work);
  } catch (error) {
    const isForCaller = error instanceof ToolError || error instanceof FetchHtmlError;
    if (!isForCaller) console.error('next-negotiate: an MCP tool failed.', error);
    return { isError: true, content: contentOf(isForCaller ? error.message : 'The server failed.') };
  }
}

/** There is no `structuredContent`: it would repeat the text, or else some clients would show it in the text's place. */
function presentPart({ markdown, ...rest }: PagePart): CallToolResult {
  const more = rest.nextCursor ? [`The page goes on. Call again with the cursor "${rest.nextCursor}".`] : [];
  return { content: contentOf(markdown, ...more), _meta: rest };
}

/** A server for one request, since the endpoint keeps no session. */
export function createServer(call: Call): McpServer {
  const { site, about } = call.store.index;
  const { name, description } = about[site.defaultLocale]!;
  const languages = Object.keys(site.locales).join(', ');
  const server = new McpServer(
    {
      name,
      version: '1.0.0',
      description,
      websiteUrl: publicUrl(site.origin) ? site.origin + site.basePath : undefined,
    },
    {
      instructions: `These tools read the pages of ${name}. Its languages: ${languages}.`,
      capabilities: { tools: { listChanged: false } },
    },
  );
  server.registerTool('search', SEARCH, (input) => resultOf(searchPages(call, input)));
  server.registerTool('get_page', GET_PAGE, (input) => resultOf(getPage(call, input), presentPart));
  server.registerTool('list_pages', LIST_PAGES, (input) => resultOf(listPages(call, input)));
  return server;
}
