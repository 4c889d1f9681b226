import { parseLinkHeader } from '../../read/link-header.js';
import { describeExchange, failure, isOk, warning, type Outcome } from '../outcome.js';
import { HTML, type AuditTarget } from '../target.js';

const UNHEARD_OF = 'application/x-unheard-of';

/** RFC 9110 §12.5.1 allows both answers: 406, or the default format. */
export async function checkUnacceptable({ client }: AuditTarget): Promise<Outcome> {
  const answer = await client.get({ accept: UNHEARD_OF });
  if (isOk(answer, HTML)) return { problems: [], note: 'lenient: it sends HTML' };
  if (answer.status !== 406) {
    return {
      problems: [failure(describeExchange(answer), 'When no format is acceptable, answer 406 or send the HTML.')],
    };
  }
  const linked = parseLinkHeader(answer.headers.link).some((link) => link.rels.includes('alternate'));
  const fix = 'List the variants in Link headers with rel="alternate" (RFC 9110 §15.5.7).';
  const silent = !linked && !answer.text.includes(HTML) && warning('the 406 does not say which formats there are', fix);
  return { problems: [silent], note: 'strict: it answers 406' };
}
