export const metadata = { title: 'Ferries on CSS modules' };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <header>
          <nav>
            <a href="/modules">Site chrome</a>
          </nav>
        </header>
        {children}
      </body>
    </html>
  );
}
