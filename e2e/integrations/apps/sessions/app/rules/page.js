export const metadata = { title: 'Rules' };

export default function Page() {
  return (
    <>
      <h1>Rules</h1>
      <p>Wear a life jacket.</p>
      <img src="/buoy.svg" alt="A buoy" />
    </>
  );
}
