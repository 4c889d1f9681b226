import type { ExportOptions } from '../options.js';
import { ENDINGS } from './routing.js';
import { escaped, quoted } from './syntax.js';
import type { Tables } from './tables.js';

const BANNER = '# Written by `next-negotiate export`, and replaced by the next one.\n';
const MODULES = '/usr/lib/nginx/modules';

function indented(lines: string[]): string {
  return lines.map((line) => `  ${line}`).join('\n');
}

function mainConfig({ prefix, listen }: ExportOptions): string {
  const at = (name: string): string => quoted(`${prefix}/${name}`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'];
  return `load_module ${MODULES}/ngx_http_js_module.so;
load_module ${MODULES}/ngx_http_brotli_static_module.so;

worker_processes auto;
pcre_jit on;
pid ${at('run/nginx.pid')};
error_log stderr;

events {
  worker_connections 1024;
}

http {
  include ${at('http.conf')};

  access_log off;
  server_tokens off;
  sendfile on;
  tcp_nopush on;
${indented(temporary.map((kind) => `${kind}_temp_path ${at(`run/${kind}`)};`))}

  server {
    listen ${listen};
    # Node's limit on headers, and the app's own on bodies.
    large_client_header_buffers 4 16k;
    client_max_body_size 0;
    proxy_request_buffering off;

    include ${at('server.conf')};
  }
}
`;
}

function httpConfig(routing: string, { urls, responses }: Tables, { prefix, upstream }: ExportOptions): string {
  const longestKey = urls.reduce((most, [href]) => Math.max(most, href.length), 0);
  return `# Include this in the http block, above any other map.

map_hash_max_size ${Math.max(4096, responses.length * 2)};
map_hash_bucket_size ${longestKey > 200 ? 4096 : 1024};
variables_hash_max_size 4096;

js_import nn from ${quoted(`${prefix}/negotiate.js`)};

upstream next_negotiate {
  server ${upstream};
  keepalive 32;
  # Node closes an idle connection after five seconds.
  keepalive_timeout 4s;
}

map $http_host $nn_host { "" $host; default $http_host; }

${routing}
include ${quoted(`${prefix}/tables.conf`)};
`;
}

const PROXY = [
  'proxy_pass http://next_negotiate$request_uri;',
  'proxy_http_version 1.1;',
  'proxy_set_header Connection "";',
  'proxy_set_header Host $nn_host;',
  'proxy_set_header X-Forwarded-Host $nn_host;',
  'proxy_set_header X-Forwarded-Proto $scheme;',
  'proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;',
  'proxy_redirect off;',
  'proxy_buffering off;',
  // Next's redirects hold the URL twice in their headers, which can overflow nginx's default buffer.
  'proxy_buffer_size 64k;',
  'proxy_buffers 4 64k;',
];

/** nginx must add nothing of its own to a recorded answer, whatever the server around it sets. */
const AS_RECORDED = [
  'internal;',
  'types {}',
  'default_type "";',
  'etag off;',
  'expires off;',
  'if_modified_since off;',
  'max_ranges 0;',
  'gzip off;',
  'gzip_static off;',
  'gzip_vary off;',
];

function serverConfig(headers: [string, string][], { prefix }: ExportOptions): string {
  const files = escaped(`${prefix}/files`);
  const chooseFile = `root "${files}";
  try_files ${ENDINGS.map((ending) => `$nn_file${ending}`).join(' ')} @next_negotiate;`;
  const answer = (sent: [string, string][]): string => {
    const added = sent.map(([name, value]) => `add_header ${quoted(name)} ${value};`);
    return indented([...AS_RECORDED, ...added, `include ${quoted(`${prefix}/local/*.conf`)};`]);
  };
  return `# Include this in a server block that has no \`location /\` of its own.

location / {
  if ($nn_way) {
    rewrite ^ /.negotiate/$nn_way last;
  }
${indented(PROXY)}
}

location @next_negotiate {
${indented(PROXY)}
}

location = /.negotiate/brotli {
  alias "${files}$nn_file";
  if (!-f $request_filename.br) {
    rewrite ^ /.negotiate/file last;
  }
  # The module would read Accept-Encoding by its own rules, and the choice is made already.
  brotli_static always;
${answer(headers)}
}

location = /.negotiate/file {
  ${chooseFile}
  brotli_static off;
${answer([...headers, ['content-encoding', '$nn_content_encoding']])}
}

location = /.negotiate/unchanged {
  ${chooseFile}
  js_content nn.notModified;
${answer(headers.filter(([name]) => name !== 'content-type'))}
}
`;
}

/** The config files by name: one that runs as it is, and the parts that it includes. */
export function configFiles(routing: string, tables: Tables, options: ExportOptions): [string, string][] {
  const { maps, headers } = tables.render();
  return [
    ['nginx.conf', BANNER + mainConfig(options)],
    ['http.conf', BANNER + httpConfig(routing, tables, options)],
    ['server.conf', BANNER + serverConfig(headers, options)],
    ['tables.conf', BANNER + maps],
  ];
}
