import type { Aspect, Difference } from '../compare/difference.js';

export const KINDS = ['drift', 'jsonld', 'canonical', 'broken-link', 'unavailable', 'browser'] as const;

export type Kind = (typeof KINDS)[number];

export interface Finding {
  kind: Kind;
  severity: 'error' | 'warning';
  /** The formats that have it: `markdown`, `text`, `json.html`. One fault in a source shows in several. */
  formats: string[];
  message: string;
  fix: string;
  /** For drift: what differs, and the passage on each side. */
  aspect?: Aspect;
  html?: string;
  other?: string;
}

export function error(kind: Kind, format: string, message: string, fix: string): Finding {
  return { kind, severity: 'error', formats: [format], message, fix };
}

export function warning(kind: Kind, format: string, message: string, fix: string): Finding {
  return { ...error(kind, format, message, fix), severity: 'warning' };
}

export const REBUILD = 'Build again, and purge any cache in front.';

export function isError(finding: Finding): boolean {
  return finding.severity === 'error';
}

export function notAnObject(format: string): Finding {
  const fix = 'Build again, and see that nothing in front rewrites the body.';
  return error('unavailable', format, 'the body is not a JSON object', fix);
}

export function asDrift(format: string, difference: Difference, fix: string): Finding {
  return { ...error('drift', format, difference.message, fix), ...difference };
}

/** Merges findings that differ only in their format, or in the text around the differing part. */
export function mergeFindings(findings: Finding[]): Finding[] {
  const merged = new Map<string, Finding>();
  for (const finding of findings) {
    const marked = finding.other?.match(/⟦.*⟧/s)?.[0] ?? finding.other;
    const key = JSON.stringify([finding.kind, finding.message, finding.html, marked]);
    const first = merged.get(key) ?? finding;
    merged.set(key, { ...first, formats: [...new Set([...first.formats, ...finding.formats])] });
  }
  return [...merged.values()];
}
