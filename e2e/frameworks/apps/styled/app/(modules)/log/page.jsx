import { Article } from '../article';

export default function Page() {
  return <Article path="/log" isLocked />;
}
