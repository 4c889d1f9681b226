// For a page whose style sheets cannot all be read, such as one with Bootstrap from a CDN: what the best-known classes
// of Tailwind and Bootstrap mean. The rules are in a layer below all others, so any sheet that is read overrules them.

// prettier-ignore
const DISPLAYS = Object.entries({
  hidden: 'none', none: 'none', block: 'block', inline: 'inline', 'inline-block': 'inline-block', flex: 'flex',
  'inline-flex': 'inline-flex', grid: 'grid', table: 'table', 'table-cell': 'table-cell', 'table-row': 'table-row',
});

/** Each holds in a window 1,280 pixels wide, and overrules those before it. */
const BREAKPOINTS = ['', 'sm', 'md', 'lg', 'xl'];

function rulesAt(breakpoint: string): string {
  const [tailwind, bootstrap] = breakpoint ? [`.${breakpoint}\\:`, `.d-${breakpoint}-`] : ['.', '.d-'];
  const displays = DISPLAYS.map(([name, display]) => {
    const classes = [name !== 'none' && tailwind + name, bootstrap + name].filter(Boolean);
    return `:is(${classes.join()}):not([hidden]) { display: ${display} }`;
  });
  // Within one breakpoint, `hidden` wins.
  return `${displays.reverse().join('')}
    ${tailwind}invisible { visibility: hidden } ${tailwind}visible { visibility: visible }
    ${tailwind}flex-col { flex-direction: column } ${tailwind}flex-row { flex-direction: row }`;
}

export const CONVENTIONS = `@layer {
  ${BREAKPOINTS.map(rulesAt).join('')}
  .sr-only, .visually-hidden, .visuallyhidden, .screen-reader-text, .screen-reader-only { position: absolute; clip: rect(0 0 0 0) }
  .line-through, .text-decoration-line-through { text-decoration: line-through }
  .fixed { position: fixed }
}`;
