const PATHS = [
  ...['/', '/docs', '/zone', '/internal/plan', '/themes/linen', '/themes/withdrawn'],
  ...['mug', 'jug', 'vase'].map((name) => `/goods/${name}`),
  ...Array.from({ length: 40 }, (_, at) => `/help/${at + 1}`),
];

export default function sitemap() {
  return PATHS.map((path) => ({ url: `http://shops.test${path}` }));
}
