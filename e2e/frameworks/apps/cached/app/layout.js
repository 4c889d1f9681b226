export const metadata = { title: { default: 'Seed shop', template: '%s · Seed shop' } };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <nav>Menu chrome</nav>
        <main>{children}</main>
        <footer>
          <a href="/terms">Terms chrome</a>
        </footer>
      </body>
    </html>
  );
}
