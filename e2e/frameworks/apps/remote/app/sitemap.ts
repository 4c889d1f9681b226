import { origin, slugs } from '../lib/posts'

export default function sitemap() {
  return ['/', '/about', ...slugs().map((slug) => `/blog/${slug}`)].map((path) => ({
    url: origin + path,
  }))
}
