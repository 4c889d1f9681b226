// Serves the edge function in the working folder, before Netlify's function: deno run invoke-netlify-edge.mjs PORT URL
/* global Deno */
const [port, functionUrl] = Deno.args;
const { functions } = JSON.parse(Deno.readTextFileSync('manifest.json'));
const name = functions[0].function;
const { default: middleware } = await import(`file://${Deno.cwd()}/${name}/${name}.js`);

function next({ url, method, headers }) {
  // A function's response is not compressed, and `fetch` sets its own `Host`.
  const sent = {
    ...Object.fromEntries(headers),
    'x-url': url,
    'accept-encoding': 'identity',
    connection: 'keep-alive',
  };
  return fetch(functionUrl, { method, headers: sent, redirect: 'manual' });
}

Deno.serve({ hostname: '127.0.0.1', port: Number(port) }, async ({ url, method, headers }) => {
  const request = new Request(url.replace('http:', 'https:'), { method, headers });
  const isMatched = functions.some(({ pattern }) => new RegExp(pattern).test(new URL(url).pathname));
  return (isMatched && (await middleware(request, { geo: {}, next }))) || next(request);
});
