export const metadata = { title: { default: 'Rowing Club', template: '%s | Rowing Club' } };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <main>{children}</main>
      </body>
    </html>
  );
}
