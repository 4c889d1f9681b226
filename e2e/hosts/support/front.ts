import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { HOST } from './app';

export type Fields = Record<string, string>;

export interface Reply {
  status: number;
  headers: http.OutgoingHttpHeaders;
  raw: Buffer;
}

export type Answerer = (href: string, headers: Fields, method: string) => Promise<Reply>;

/** What stands before a host's functions. */
export interface Front {
  /** For readers. A test names the host, address and country that the platform would have found. */
  url: string;
  /** For the functions' own requests. Whatever they say, they come from the function and are for the main host. */
  functionUrl: string;
  stop(): Promise<void>;
}

const FUNCTION = {
  host: HOST,
  'x-forwarded-for': '192.0.2.1',
  'x-vercel-ip-country': 'US',
  'x-vercel-ip-city': 'Ashburn',
};

/** Overwrites the headers that say who is asking, as Vercel documents, and hands the request to `answer`. */
export async function startFront(answer: Answerer): Promise<Front> {
  const servers = [{}, FUNCTION].map((overwritten) =>
    http.createServer(async (request, response) => {
      const sent = { ...(request.headers as Fields), ...overwritten } as Fields;
      const headers = { ...sent, 'x-forwarded-host': sent.host, 'x-forwarded-proto': 'https' };
      try {
        const reply = await answer(request.url!, headers, request.method!);
        response.writeHead(reply.status, reply.headers).end(reply.raw);
      } catch (error) {
        response.writeHead(599).end((error as Error).stack);
      }
    }),
  );
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const [url, functionUrl] = servers.map((server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return { url, functionUrl, stop: async () => servers.forEach((server) => server.close().closeAllConnections()) };
}
