export default function Page() {
  return <h1>A quince plan</h1>;
}
