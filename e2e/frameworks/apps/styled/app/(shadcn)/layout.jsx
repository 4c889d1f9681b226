import './tailwind.css';

export const metadata = { title: 'Ferries on shadcn/ui' };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  );
}
