export default function sitemap() {
  return ['/', '/themes/linen', '/themes/withdrawn'].map((path) => ({ url: `http://shops.test${path}` }));
}
