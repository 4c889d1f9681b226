import { Content, getPage } from 'next-negotiate/server';
import styles from './paywall.module.css';

/** The HTML has the whole text for everyone. Only a style sheet keeps it from those who have not paid. */
export async function Article({ path, isLocked }) {
  const page = await getPage(path);
  return (
    <article className={isLocked ? styles.locked : undefined}>
      <h1>{page.meta.title}</h1>
      <Content page={page} />
    </article>
  );
}
