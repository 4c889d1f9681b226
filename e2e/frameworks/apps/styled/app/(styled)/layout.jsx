import { Registry } from './registry';

export const metadata = { title: 'Ferries on styled-components' };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <Registry>{children}</Registry>
      </body>
    </html>
  );
}
