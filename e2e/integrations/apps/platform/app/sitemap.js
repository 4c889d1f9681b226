const PATHS = [
  ...['/', '/docs', '/zone', '/internal/plan', '/themes/linen', '/themes/withdrawn'],
  ...['mug', 'jug', 'vase'].map((name) => `/goods/${name}`),
  ...Array.from({ length: 40 }, (_, at) => `/help/${at + 1}`),
];

export const dynamic = 'force-dynamic';

export default function sitemap() {
  const stock = Array.from({ length: Number(process.env.STOCK ?? 0) }, (_, at) => `/goods/plate-${at}`);
  return [...stock, ...PATHS].map((path) => ({ url: `http://shops.test${path}` }));
}
