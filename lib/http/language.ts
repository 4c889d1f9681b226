import { parseList, type HeaderValue } from './list.js';

const LANGUAGE_RANGE = /^(\*|[a-z]{1,8}([-_][a-z0-9]{1,8}){0,9})$/;

/** How a range relates to a tag. The higher, the closer. */
const enum Kind {
  none,
  wildcard,
  /** The same language in another script: `zh-TW` to `zh-CN`. */
  otherScript,
  /** The same language in another region: `pt-PT` to `pt-BR`. */
  sibling,
  /** The range covers the tag (RFC 4647 §3.3.1): `pt` to `pt-BR`. */
  covers,
  /** The range falls back to the tag (RFC 4647 §3.4): `de-CH` to `de`, `zh-TW` to `zh-Hant`. */
  narrows,
  exact,
}

export interface LanguageScore {
  tag: string;
  q: number;
  /** The range that gave the weight. With a `q` of 0 it refused the tag; with none, the header is silent on it. */
  range?: string;
}

interface Match {
  range: string;
  q: number;
  position: number;
  kind: Kind;
}

/** A tag's script subtag, or for Chinese the one that its region implies. */
function scriptOf(tag: string): string | undefined {
  const script = /^[a-z]+-([a-z]{4})(-|$)/.exec(tag)?.[1];
  if (script || !/^zh(-|$)/.test(tag)) return script;
  return /-(tw|hk|mo)(-|$)/.test(tag) ? 'hant' : 'hans';
}

function kindOf(range: string, tag: string): Kind {
  if (range === tag) return Kind.exact;
  if (range === '*') return Kind.wildcard;
  if (tag.startsWith(range + '-')) return Kind.covers;
  if (range.split('-', 1)[0] !== tag.split('-', 1)[0]) return Kind.none;
  const wanted = scriptOf(range);
  const offered = scriptOf(tag);
  if (wanted && offered) return wanted === offered ? Kind.narrows : Kind.otherScript;
  return range.startsWith(tag + '-') ? Kind.narrows : Kind.sibling;
}

function first(matches: Match[], order: (a: Match, b: Match) => number): Match | undefined {
  return matches.reduce<Match | undefined>((best, next) => (best && order(best, next) <= 0 ? best : next), undefined);
}

function byPreference(a: Match, b: Match): number {
  return b.q - a.q || a.position - b.position || b.kind - a.kind;
}

function deciding(matches: Match[]): Match | undefined {
  const stated = first(
    matches.filter((match) => match.kind === Kind.exact || match.kind === Kind.covers),
    (a, b) => b.range.length - a.range.length || a.q - b.q,
  );
  if (stated?.q === 0) return stated;
  // Refusing `de-CH` says nothing about `de`, so a looser match counts only when its q is above 0.
  const wanted = matches.filter((match) => match.q > 0);
  const close = wanted.filter((match) => match === stated || match.kind === Kind.narrows);
  const related = wanted.filter((match) => match.kind === Kind.sibling || match.kind === Kind.otherScript);
  const wildcards = matches.filter((match) => match.kind === Kind.wildcard);
  return first(close, byPreference) ?? first(related, byPreference) ?? first(wildcards, (a, b) => a.q - b.q);
}

/** A tag that the header is silent on comes after all that it wants, and before all that it refuses. */
const UNMENTIONED: Match = { range: '', q: Number.MIN_VALUE, position: 0, kind: Kind.none };

/**
 * Every tag with its weight, best first. What the header leaves open, the order of `tags` decides.
 * A tag's weight does not depend on the other tags, so one ranking of a site's languages holds for each of its pages.
 */
export function scoreLanguages(header: HeaderValue, tags: readonly string[]): LanguageScore[] {
  const ranges = parseList(header, LANGUAGE_RANGE).map(({ value, q }) => ({ range: value.replace(/_/g, '-'), q }));
  const matchesOf = (tag: string): Match[] =>
    ranges.map(({ range, q }, position) => ({ range, q, position, kind: kindOf(range, tag) }));
  return tags
    .map((tag, index) => ({ tag, index, match: deciding(matchesOf(tag.toLowerCase())) ?? UNMENTIONED }))
    .sort((a, b) => (a.match.q + b.match.q > 0 ? byPreference(a.match, b.match) : 0) || a.index - b.index)
    .map(({ tag, match }) => (match === UNMENTIONED ? { tag, q: 0 } : { tag, q: match.q, range: match.range }));
}

/** The best of `tags`, which must not be empty. There is always one: language never gives a 406. */
export function selectLanguage(header: HeaderValue, tags: readonly string[]): string {
  return tags.length === 1 || !header ? tags[0]! : scoreLanguages(header, tags)[0]!.tag;
}
