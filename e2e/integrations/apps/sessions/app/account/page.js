import { connection } from 'next/server';
import { provider } from '../../auth';

export default async function Page() {
  await connection();
  const user = await (await provider()).currentUser();
  return (
    <>
      <h1>Account</h1>
      <p>{`Locker of ${user}.`}</p>
    </>
  );
}
