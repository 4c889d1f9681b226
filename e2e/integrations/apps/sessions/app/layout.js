export const metadata = { title: { default: 'Rowing Club', template: '%s | Rowing Club' } };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <nav>
          <a href="/login">Sign in</a> <a href="/members">Members</a> <a href="/account">Account</a>
        </nav>
        <main>{children}</main>
      </body>
    </html>
  );
}
