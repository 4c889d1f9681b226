import { contrast } from '../../compare/difference.js';
import { contentOf, describeAnswer, isOk } from '../answer.js';
import { CHANGING_FIX, type Audit, type Outcome } from '../target.js';

const CRAWLERS = {
  Googlebot: 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)',
  GPTBot: 'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; GPTBot/1.2; +https://openai.com/gptbot)',
  ClaudeBot: 'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko; compatible; ClaudeBot/1.0; +claudebot@anthropic.com)',
};

const FIX = 'Choose by Accept alone, never by User-Agent: search engines take that for cloaking.';
const FIREWALL_FIX = `${FIX} If a firewall refuses only forged crawlers, that is the cause.`;

export async function checkCrawlers({ client, main, fail, warn }: Audit): Promise<Outcome> {
  // A site that tells crawlers apart often does so only when Accept leaves it the choice.
  const anything = await client.get({ accept: '*/*' });
  for (const usual of anything.status === 200 ? [...main, anything] : main) {
    for (const [name, agent] of Object.entries(CRAWLERS)) {
      const answer = await client.get({ ...usual.sent, 'user-agent': agent });
      if (!isOk(answer, usual.type)) {
        const fix = [401, 403, 429].includes(answer.status) ? FIREWALL_FIX : FIX;
        fail(`${name} got ${describeAnswer(answer)} where others get ${usual.type}`, fix);
      } else if (await client.hasOtherContent(answer, usual)) {
        const { html, other } = contrast(contentOf(usual), contentOf(answer));
        fail(`${name} got other ${usual.type} than others do: ${other} for ${html}`, FIX);
      }
    }
    if (client.changing.has(usual.type))
      warn(`${usual.type} changes with each request, so only its type was compared`, CHANGING_FIX);
  }
  return { note: Object.keys(CRAWLERS).join(', ') };
}
