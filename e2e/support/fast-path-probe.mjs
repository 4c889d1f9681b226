// Preloaded into a server. It prints, for each numbered request, whether Next's router ever saw it.
import { subscribe } from 'node:diagnostics_channel';

subscribe('http.server.response.finish', ({ request }) => {
  const seen = Symbol.for('NextInternalRequestMeta') in request;
  if (request.headers['x-probe']) console.log(`probe ${request.headers['x-probe']} ${seen ? 'router' : 'fast'}`);
});
