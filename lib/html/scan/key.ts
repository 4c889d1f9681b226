import { createHash } from 'node:crypto';
import { atOnce } from '../../document/pace.js';
import { essenceOf } from './essence.js';

/**
 * Equal for two uninterrupted responses that read the same under the same style sheets. Scripts, nonces and tracing tags
 * are no difference.
 */
export function contentKey(html: string): string {
  const { markup, instructions, hasScripts } = atOnce(essenceOf(html));
  const streamed = JSON.stringify([instructions, hasScripts]);
  return createHash('sha256').update(streamed).update(markup).digest('base64url');
}
