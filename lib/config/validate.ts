import { inspect } from 'node:util';
import type { z } from 'zod';
import { ContentError, type Problem } from '../input/problems.js';
import { configProblem, type ConfigFile } from './locate.js';
import { configSchema } from './schema.js';
import type { NegotiateConfig } from './types.js';

function nameOf(keys: PropertyKey[]): string {
  const parts = keys.map((key) => (/^[a-z]\w*$/i.test(String(key)) ? `.${String(key)}` : `[${JSON.stringify(key)}]`));
  return parts.join('').replace(/^\./, '');
}

function show(value: unknown): string {
  const shown = inspect(value, { depth: 1, maxStringLength: 80, breakLength: Infinity });
  // A URL's password must not reach the build's log.
  return shown.replace(/\/\/[^/\s]*@/, '//***@');
}

function problemsOf(issue: z.core.$ZodIssue, source: ConfigFile): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    const fix = `Remove it or correct its spelling. It stands in ${issue.message}.`;
    return issue.keys
      .map((key) => [...issue.path, key])
      .map((keys) => configProblem(source, keys, `${nameOf(keys)} is not a setting.`, fix));
  }
  if (issue.code === 'invalid_key') {
    const fix = `Make it ${issue.issues[0]!.message}.`;
    return [configProblem(source, issue.path, `The key of ${nameOf(issue.path)} is not valid.`, fix)];
  }
  const { fault, fix = `Make it ${issue.message}.` } = (issue.code === 'custom' && issue.params) || {};
  const message = `${nameOf(issue.path)} cannot be ${show(issue.input)}${fault ? `: ${fault}` : ''}.`;
  return [configProblem(source, issue.path, message, fix)];
}

/** An environment variable that is set to nothing must act as one that is not set. */
function withoutBlanks(config: object): object {
  const entries = Object.entries(config).map(([key, value]) => [key, typeof value === 'string' ? value.trim() : value]);
  return Object.fromEntries(entries.filter(([, value]) => value !== ''));
}

export function validateConfig(value: unknown, source: ConfigFile): NegotiateConfig {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    const fix = 'End the file with `export default defineConfig({ ... })`.';
    throw new ContentError([configProblem(source, [], 'The default export is not a config object.', fix)]);
  }
  const config = withoutBlanks(value);
  const result = configSchema.safeParse(config, { reportInput: true });
  if (!result.success) throw new ContentError(result.error.issues.flatMap((issue) => problemsOf(issue, source)));
  // The original is returned, because a source may be an instance of a class and zod's copy would not be.
  return config;
}
