export const metadata = { title: 'Sign in' };

export default function Page() {
  return (
    <>
      <h1>Sign in</h1>
      <form>
        <label>
          Email <input type="email" name="email" />
        </label>
      </form>
    </>
  );
}
