export default function Page() {
  return <h1>The handbook</h1>;
}
