const SIZE = 300 * 1024;

/** Rules that apply to the benchmark's page, as a reset, a typography plugin and a highlighter's theme have them. */
const APPLYING = `
@layer base {
  *, ::before, ::after { box-sizing: border-box; margin: 0; padding: 0 }
  [hidden]:where(:not([hidden="until-found"])) { display: none !important }
  code, kbd, pre { font-family: var(--font-mono); font-size: 1em }
  img, svg { display: block } a { text-decoration: inherit }
}
${'p a strong ol ul li h1 h2 h3 blockquote code pre table th td'
  .split(' ')
  .map((tag) => `article :where(${tag}):not(:where(.not-prose, .not-prose *)) { margin: 1em 0; font-size: 1em }`)
  .join('\n')}
article :where(code)::before, article :where(code)::after { content: "\`" }
article :where(pre code)::before, article :where(pre code)::after { content: none }
article > :first-child, article h2 + * { margin: 0 } .shiki .line { display: inline-block } .shiki span { font-size: inherit }
.flex { display: flex } .px-2 { padding-inline: calc(var(--spacing) * 2) } .text-sm { font-size: var(--text-sm) }
`;

/** The utilities and components of the rest of a site. */
function rulesOf(n: number): string {
  return `@layer utilities { .p-${n} { padding: ${n}px } .text-c${n} { color: #${(n % 900) + 100} }
  .md\\:w-${n} { @media (width >= 48rem) { width: ${n}px; display: block } } }
.card-${n} { display: flex; border: 1px solid; border-radius: 4px; background: var(--bg-${n}); transition: color .2s }
.card-${n} > span, .card-${n} a:hover, .card-${n}[data-open] * { white-space: nowrap; overflow: hidden }
.card-${n}::after { content: ""; position: absolute; inset: 0 }\n`;
}

/** A style sheet of 300 KB. */
export function styleSheet(): string {
  let css = APPLYING;
  for (let n = 0; css.length < SIZE; n++) css += rulesOf(n);
  return css;
}
