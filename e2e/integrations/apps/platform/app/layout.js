export const metadata = { title: { default: 'Shop Builder', template: '%s | Shop Builder' } };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <main>{children}</main>
      </body>
    </html>
  );
}
