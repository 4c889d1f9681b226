import { McpServer, type CallToolResult } from '@modelcontextprotocol/server';
import { FetchHtmlError } from '../../../derive/answer.js';
import { publicUrl } from '../../../http/urls.js';
import { ToolError, type Call } from './call.js';
import { LIST_PAGES, listPages, SEARCH, searchPages } from './find-pages.js';
import { GET_PAGE, getPage } from './get-page.js';

const annotations = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

function asJson(value: object): CallToolResult {
  return { content: [{ type: 'text', text: JSON.stringify(value) }], structuredContent: value };
}

/** Only a message that was written for the caller is sent. Any other may name files or addresses, and is logged. */
function asFailure(error: unknown): CallToolResult {
  const isForCaller = error instanceof ToolError || error instanceof FetchHtmlError;
  if (!isForCaller) console.error('next-negotiate: an MCP tool failed.', error);
  return { isError: true, content: [{ type: 'text', text: isForCaller ? error.message : 'The server failed.' }] };
}

/** A server for one request, since the endpoint keeps no session. */
export function createServer(call: Call): McpServer {
  const { site, about } = call.store.index;
  const { name, description } = about[site.defaultLocale]!;
  const websiteUrl = publicUrl(site.origin) ? site.origin + site.basePath : undefined;
  const instructions = `These tools read the pages of ${name}. Its languages: ${Object.keys(site.locales).join(', ')}.`;
  const capabilities = { tools: { listChanged: false } };
  const server = new McpServer({ name, version: '1.0.0', description, websiteUrl }, { instructions, capabilities });
  server.registerTool('search', { ...SEARCH, annotations }, (input) =>
    searchPages(call, input).then(asJson, asFailure),
  );
  server.registerTool('get_page', { ...GET_PAGE, annotations }, (input) => getPage(call, input).catch(asFailure));
  server.registerTool('list_pages', { ...LIST_PAGES, annotations }, (input) =>
    listPages(call, input).then(asJson, asFailure),
  );
  return server;
}
