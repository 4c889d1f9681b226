export const metadata = { title: 'The fleet', description: 'Three boats and their crews.' };

export default function Page() {
  return (
    <main>
      <h1>Our fleet</h1>
      <p>The oldest boat was launched in 1921, and still sails.</p>
    </main>
  );
}
