import { AntdRegistry } from '@ant-design/nextjs-registry';

export const metadata = { title: 'Ferries on Ant Design' };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <AntdRegistry>{children}</AntdRegistry>
      </body>
    </html>
  );
}
