import { ServerResponse } from 'node:http';

const TAKEN = new Error('next-negotiate sends this response.');

/** The response whose next read of `errored` is faked. It is cleared in the next microtask. */
let expected: ServerResponse | undefined;

const ERRORED: PropertyDescriptor & ThisType<ServerResponse> = {
  configurable: true,
  get(): unknown {
    if (this !== expected) return Reflect.get(ServerResponse.prototype, 'errored', this);
    expected = undefined;
    queueMicrotask(() => this.end());
    return TAKEN;
  },
};

/**
 * Stops Next from piping the middleware's empty body, which the hook will replace anyway. That piping is a tenth of a
 * request's cost, and Next skips it if `errored` is set. So the next read of `errored` returns an error, and the
 * response is ended here. If Next does not read it, Next ends the response as usual.
 */
export function skipPipe(response: ServerResponse): void {
  expected = response;
  Object.defineProperty(response, 'errored', ERRORED);
  queueMicrotask(() => (expected = undefined));
}
