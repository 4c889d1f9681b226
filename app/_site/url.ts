/** Parses one of the site's URLs. With no `SITE_URL` they are root-relative, and are taken to be this server's. */
export function toUrl(url: string): URL {
  return new URL(url, `http://localhost:${process.env.PORT ?? 3000}`);
}
