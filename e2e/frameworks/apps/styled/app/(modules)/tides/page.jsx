import { cookies } from 'next/headers';
import { Article } from '../article';

export default async function Page() {
  return <Article path="/tides" isLocked={!(await cookies()).has('member')} />;
}
