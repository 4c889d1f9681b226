import { Client, StreamableHTTPClientTransport, type ClientOptions } from '@modelcontextprotocol/client';

export async function openClient(url: string, headers: Record<string, string> = {}, options?: ClientOptions) {
  const client = new Client({ name: 'test', version: '1.0.0' }, options);
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
  return client;
}

/** Connects the official client, and gives a function that calls a tool. */
export async function connect(...args: Parameters<typeof openClient>) {
  const client = await openClient(...args);
  return async (name: string, input: Record<string, unknown> = {}) => {
    const { content, structuredContent, _meta, isError = false } = await client.callTool({ name, arguments: input });
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each tool has a shape of its own
    const value = (structuredContent ?? _meta) as Record<string, any>;
    return { isError, text: (content[0] as { text: string }).text, ...value };
  };
}
