/** The canonical spelling of a BCP 47 tag (`pt_br` is `pt-BR`), or `undefined` if it is none. */
export function canonicalTag(text: string): string | undefined {
  const tag = text.toLowerCase().replaceAll('_', '-');
  if (!/^[a-z]{2,3}(?:-|$)/.test(tag)) return undefined;
  try {
    Intl.getCanonicalLocales(tag);
  } catch {
    return undefined;
  }
  // Intl's own answer would also replace subtags (`tl` by `fil`), and clients ask for the one that was written.
  return tag.replace(/-\w\w\b|-[a-z](?=[a-z]{3}\b)/g, (regionOrInitial) => regionOrInitial.toUpperCase());
}
