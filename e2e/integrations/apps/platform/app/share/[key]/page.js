export const generateStaticParams = () => [{ key: 'k7f3a9' }];

export default function Page() {
  return <h1>A quince to share</h1>;
}
