// A cache handler that keeps Next's pages, data and tags in the Redis on REDIS_PORT, and nothing in memory.
import { execFileSync } from 'node:child_process';
import { deserialize, serialize } from 'node:v8';

const redis = (args, input) =>
  execFileSync('redis-cli', ['-p', process.env.REDIS_PORT, ...args], { input, encoding: 'utf8' }).trim();

export default class RedisHandler {
  async get(key) {
    const stored = redis(['get', key]);
    return stored ? deserialize(Buffer.from(stored, 'base64')) : null;
  }

  async set(key, value, { tags = [] }) {
    redis(['-x', 'set', key], serialize({ value, lastModified: Date.now() }).toString('base64'));
    const ofPage = value?.headers?.['x-next-cache-tags']?.split(',') ?? [];
    for (const tag of [...tags, ...ofPage]) redis(['sadd', `tag:${tag}`, key]);
  }

  async revalidateTag(tags) {
    for (const tag of [tags].flat()) redis(['del', `tag:${tag}`, ...redis(['smembers', `tag:${tag}`]).split('\n')]);
  }

  resetRequestCache() {}
}
