import Link from 'next/link'
import type { ReactNode } from 'react'
import { origin } from '../lib/posts'

export const metadata = {
  metadataBase: new URL(origin),
  title: { default: 'Tide notes', template: '%s | Tide notes' },
}

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <main>
          <aside>
            <nav>
              <Link href="/">Home chrome</Link>
            </nav>
          </aside>
          {children}
          <footer>© Footer chrome</footer>
        </main>
      </body>
    </html>
  )
}
