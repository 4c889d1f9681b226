export const generateStaticParams = () => Array.from({ length: 40 }, (_, at) => ({ number: String(at + 1) }));

export default async function Page({ params }) {
  return <h1>{`Question ${(await params).number}`}</h1>;
}
