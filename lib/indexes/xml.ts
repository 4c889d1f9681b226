import { incompleteNotice, type IndexContext, type IndexFile } from './context.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

export function xmlFile(context: IndexContext, path: string, root: string, type: string = 'xml'): IndexFile {
  const notice = incompleteNotice(context);
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${notice ? `<!-- ${notice} -->\n` : ''}${root}\n`;
  return { path, contentType: `application/${type}; charset=utf-8`, text };
}

function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** An element that holds text, or nothing where there is no text. */
export function textElement(name: string, text: string | undefined): string {
  return text === undefined ? '' : `<${name}>${escapeXml(text)}</${name}>`;
}

export function emptyElement(name: string, attributes: Record<string, string>): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
  return `<${name}${pairs.join('')}/>`;
}
