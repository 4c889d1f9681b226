import type { ServerResponse } from 'node:http';
import { Readable, type Transform } from 'node:stream';

/**
 * What goes out in place of Next's response. The status is set last, because Next puts its own back once it has written
 * a static page of the Pages Router.
 */
export interface Replacement {
  status: number;
  body?: Uint8Array | Readable;
}

/** Is given Next's whole body. It sets the final headers, and gives the rest. */
export type Replace = (body: Chunk) => Promise<Replacement>;

/** What becomes of the body that Next is about to write: it is replaced, encoded as it comes, or left as it is. */
export type BodyAction = Replace | Transform | undefined;

export type Chunk = string | Uint8Array;
type Method = (...args: unknown[]) => unknown;
type Methods = Record<'write' | 'end' | 'writeHead' | 'flushHeaders', Method>;

function parse(args: unknown[]): { chunk: Chunk | undefined; done: (() => void) | undefined } {
  const [chunk, encoding] = args;
  const done = args.find((arg): arg is () => void => typeof arg === 'function');
  if (typeof chunk !== 'string') return { chunk: chunk instanceof Uint8Array ? chunk : undefined, done };
  return { chunk: typeof encoding === 'string' ? Buffer.from(chunk, encoding as BufferEncoding) : chunk, done };
}

/** `end` is the response's own, from before it was wrapped. */
function fail(response: ServerResponse, error: unknown, end: Method): void {
  console.error(error);
  if (response.headersSent) return void response.destroy();
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.statusCode = 500;
  response.setHeader('cache-control', 'no-store');
  end.call(response);
}

function pipeBody(source: Readable, response: ServerResponse, inner: Methods, sent: (() => void) | undefined): void {
  if (response.destroyed) return void source.destroy();
  if (sent) response.once('finish', sent);
  response.once('close', () => source.destroy());
  source.on('error', (error) => fail(response, error, inner.end)).pipe(response);
}

function replacing(response: ServerResponse, inner: Methods, replace: Replace, done: () => void): Methods {
  const chunks: Chunk[] = [];
  let ended = false;
  return {
    writeHead: () => response,
    flushHeaders: () => undefined,
    write(...args) {
      const { chunk, done: written } = parse(args);
      // The writer may use its buffer again once it is called back.
      if (chunk) chunks.push(Buffer.from(chunk));
      if (written) process.nextTick(written);
      return true;
    },
    end(...args) {
      if (ended) return response;
      ended = true;
      const { chunk, done: sent } = parse(args);
      if (chunk) chunks.push(chunk);
      // A single chunk is passed as it is, since a page that is already compressed and cached does not need its bytes.
      const body = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks.map((piece) => Buffer.from(piece)));
      replace(body)
        .finally(done)
        .then(({ status, body: payload }) => {
          response.statusCode = status;
          if (payload instanceof Readable) pipeBody(payload, response, inner, sent);
          else inner.end.call(response, payload, undefined, sent);
        })
        .catch((error: unknown) => fail(response, error, inner.end));
      return response;
    },
  };
}

function streaming(response: ServerResponse, inner: Methods, encoder: Transform): Methods {
  encoder.on('data', (bytes: Buffer) => inner.write.call(response, bytes));
  encoder.on('end', () => inner.end.call(response));
  encoder.on('error', (error) => response.destroy(error));
  response.once('close', () => encoder.destroy());
  // React writes a page in many small pieces, and each write to the encoder is a trip to another thread and a flush.
  // So all that is written in one turn of the event loop goes in together.
  const pending: Uint8Array[] = [];
  const add = (chunk: Chunk): number => pending.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
  const take = (): Buffer => Buffer.concat(pending.splice(0));
  const flush = (): unknown => pending.length > 0 && encoder.writable && encoder.write(take());
  return {
    ...inner,
    write(...args) {
      const { chunk, done } = parse(args);
      // The writer may use its buffer again once it is called back, so that waits for the copy.
      if (chunk && add(chunk) === 1) setImmediate(flush);
      if (done) setImmediate(done);
      // The socket's own `drain` then wakes the writer.
      return !response.writableNeedDrain;
    },
    end(...args) {
      const { chunk, done } = parse(args);
      if (done) response.once('finish', done);
      if (chunk) add(chunk);
      if (encoder.writable) encoder.end(take());
      return response;
    },
  };
}

/** Moves the arguments of `writeHead` onto the response, so that they can still be read and changed. */
function applyWriteHead(response: ServerResponse, [status, ...rest]: unknown[]): void {
  response.statusCode = status as number;
  if (typeof rest[0] === 'string') response.statusMessage = rest[0];
  const headers = rest.find((arg) => typeof arg === 'object' && arg !== null);
  if (!Array.isArray(headers)) {
    for (const [name, value] of Object.entries(headers ?? {})) response.setHeader(name, value as string);
  } else {
    const flat = headers.flat() as string[];
    for (let at = 0; at < flat.length; at += 2) response.appendHeader(flat[at]!, flat[at + 1]!);
  }
}

/** If `choose` throws, the response goes out as the app made it. */
function orPass(response: ServerResponse, choose: () => BodyAction): BodyAction {
  const [status, headers] = [response.statusCode, response.getHeaders()];
  try {
    return choose();
  } catch (error) {
    console.error('next-negotiate: this response is sent as the app made it.', error);
    for (const name of response.getHeaderNames()) response.removeHeader(name);
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value!);
    response.statusCode = status;
    return undefined;
  }
}

/**
 * Wraps this one response's writing methods, outside Next's own compression. `choose` is called once, just before
 * the first byte would go out; `whole` tells it whether the body comes in one piece. While `waits` says so, the
 * headers are held back for the body's first piece, which `choose` is then shown.
 */
export function intercept(
  response: ServerResponse,
  choose: (whole: boolean, start: Chunk) => BodyAction,
  waits: () => boolean = () => false,
): void {
  const target = response as unknown as Methods;
  const { write, end, writeHead, flushHeaders } = target;
  const inner: Methods = { write, end, writeHead, flushHeaders };
  let active: Methods | undefined;

  const begin = (name: keyof Methods, start: Chunk = ''): Methods => {
    const action = orPass(response, () => choose(name === 'end', start));
    if (typeof action === 'function') return replacing(response, inner, action, () => (active = inner));
    return action ? streaming(response, inner, action) : inner;
  };
  for (const name of ['write', 'end', 'writeHead', 'flushHeaders'] as const) {
    target[name] = (...args) => {
      if (active) return active[name].apply(response, args);
      if (name === 'writeHead') applyWriteHead(response, args);
      const hasBody = name === 'write' || name === 'end';
      if (!hasBody && waits()) return response;
      active = begin(name, hasBody ? parse(args).chunk : undefined);
      return active[name].apply(response, name === 'writeHead' ? [response.statusCode] : args);
    };
  }
}
