import { contrast } from '../../compare/difference.js';
import { CHANGING_FIX, describeAnswer, failure, isOk, warning, type MaybeProblem, type Outcome } from '../outcome.js';
import type { ProbeResponse } from '../client.js';
import { contentOf, hasOtherContent, mainFormats, type AuditTarget } from '../target.js';

const CRAWLERS = {
  Googlebot: 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)',
  GPTBot: 'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.2; +https://openai.com/gptbot)',
  ClaudeBot: 'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; ClaudeBot/1.0; +claudebot@anthropic.com)',
};

const FIX = 'Choose by Accept alone, never by User-Agent: search engines take that for cloaking.';

async function compare(
  target: AuditTarget,
  name: string,
  answer: ProbeResponse,
  usual: ProbeResponse,
): Promise<MaybeProblem> {
  if (!isOk(answer, usual.type)) {
    const firewall = [401, 403, 429].includes(answer.status)
      ? ' If a firewall refuses only forged crawlers, that is the cause.'
      : '';
    return failure(`${name} got ${describeAnswer(answer)} where others get ${usual.type}`, FIX + firewall);
  }
  if (!(await hasOtherContent(target, answer, usual))) return;
  const { html, other } = contrast(contentOf(usual), contentOf(answer));
  return failure(`${name} got other ${usual.type} than others do: ${other} for ${html}`, FIX);
}

export async function checkCrawlers(target: AuditTarget): Promise<Outcome> {
  const { client, changing } = target;
  const problems: MaybeProblem[] = [];
  // A site that tells crawlers apart often does so only when Accept leaves it the choice.
  const anything = await client.get({ accept: '*/*' });
  for (const usual of [...mainFormats(target), ...(anything.status === 200 ? [anything] : [])]) {
    for (const [name, agent] of Object.entries(CRAWLERS))
      problems.push(await compare(target, name, await client.get({ ...usual.sent, 'user-agent': agent }), usual));
    if (changing.has(usual.type))
      problems.push(warning(`${usual.type} changes with each request, so only its type was compared`, CHANGING_FIX));
  }
  return { problems, note: Object.keys(CRAWLERS).join(', ') };
}
