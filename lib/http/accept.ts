import { FORMATS, type FormatId } from './formats.js';
import type { HeaderValue } from './list.js';
import { isNamed, mediaScorer } from './media.js';

export const PROBLEM_TYPE = 'application/problem+json';

export type ErrorFormat = 'problem' | 'markdown' | 'html';

/** The result of reading an Accept header. */
export interface AcceptChoice {
  /** `undefined` if no format is acceptable. */
  format: FormatId | undefined;
  error: ErrorFormat;
  /** Some agents that send such a header refuse `text/markdown`: https://github.com/openai/codex/issues/45274. */
  namesHtmlNotMarkdown: boolean;
}

const scoreTypes = mediaScorer(FORMATS.map((format): string => format.mediaType).concat(PROBLEM_TYPE), 'text/html');

export function errorFormatOf(format: FormatId | undefined): ErrorFormat {
  if (format === 'json' || format === 'jsonld') return 'problem';
  return format === 'markdown' ? 'markdown' : 'html';
}

export function readAccept(accept: HeaderValue): AcceptChoice {
  const acceptable = scoreTypes(accept).filter((score) => score.q > 0);
  const best = acceptable.find((score) => score.type !== PROBLEM_TYPE);
  const format = FORMATS.find((candidate) => candidate.mediaType === best?.type)?.id;
  const names = (type: string): boolean => acceptable.some((score) => score.type === type && isNamed(score));
  return {
    format,
    error: acceptable[0]?.type === PROBLEM_TYPE ? 'problem' : errorFormatOf(format),
    namesHtmlNotMarkdown: names('text/html') && !names('text/markdown'),
  };
}
