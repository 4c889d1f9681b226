export default function Page() {
  return <h1>A quince launch</h1>;
}
