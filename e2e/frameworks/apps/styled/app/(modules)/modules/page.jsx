import { LISTING } from '../../../data';
import styles from './page.module.css';

export default function Page() {
  return (
    <main>
      <h1>Ferries</h1>
      <p>
        Day return <span className={styles.former}>30 €</span> 22 €
      </p>
      <p className={styles.gone}>Unseen offer</p>
      <div className={styles.contact}>
        <p className={styles.narrow}>Unseen on a desk</p>
        <p>Call us on weekdays</p>
      </div>
      <p>
        Bicycles <span className={styles.dollars}>5</span>
      </p>
      <div className={styles.listing}>{LISTING}</div>
    </main>
  );
}
