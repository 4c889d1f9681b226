// Serves the Lambda function in the working folder as a function URL does: node invoke-lambda.mjs PORT
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const { handler } = await import(pathToFileURL(path.resolve('index.mjs')).href);

http
  .createServer(async (request, response) => {
    const [rawPath, rawQueryString = ''] = request.url.split(/\?(.*)/s);
    const { cookie, ...headers } = request.headers;
    const requestContext = { http: { method: request.method, sourceIp: request.socket.remoteAddress } };
    const event = { version: '2.0', rawPath, rawQueryString, headers, cookies: cookie?.split('; '), requestContext };
    const result = await handler(event);
    response.writeHead(result.statusCode, { ...result.headers, 'set-cookie': result.cookies ?? [] });
    response.end(Buffer.from(result.body ?? '', result.isBase64Encoded ? 'base64' : 'utf8'));
  })
  .listen(process.argv[2], '127.0.0.1');
