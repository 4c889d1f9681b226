import type { Node } from '../../../document/nodes.js';
import { attr, closest, first, isBox, rawText, wordsOf, type Box } from '../box.js';

function table(pairs: string): Map<string, string> {
  return new Map(
    pairs
      .trim()
      .split(/\s+/)
      .map((pair) => [pair[0]!, `\\${pair.slice(1)}`]),
  );
}

const SYMBOLS = table(`
  αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma
  τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega
  ∑sum ∏prod ∫int ∮oint ∞infty ∂partial ∇nabla ±pm ∓mp ×times ÷div ⋅cdot ·cdot ∘circ ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim
  ∝propto ∈in ∉notin ⊂subset ⊆subseteq ∪cup ∩cap ∅emptyset ∀forall ∃exists ¬neg ∧land ∨lor →to ←leftarrow ⇒Rightarrow
  ⇔Leftrightarrow ↦mapsto …ldots ⋯cdots ⟨langle ⟩rangle \\backslash {{ }} %% ## && __ $$`);
const ACCENTS = table('^hat ˆhat ¯bar ‾overline ~tilde ˜tilde ˙dot ¨ddot →vec ⃗vec ⏞overbrace');
const FUNCTIONS = /^(?:(?:arc)?(?:sin|cos|tan)|sinh|cosh|tanh|cot|sec|csc|log|ln|exp|lim|min|max|sup|inf|det|gcd)$/;

/** A command needs a space before a letter. */
function join(parts: string[]): string {
  return parts
    .map((part, at) => (/^[a-z]/i.test(part) && /\\[a-z]+$/i.test(parts[at - 1]?.slice(-20) ?? '') ? ` ${part}` : part))
    .join('');
}

function symbols(text: string): string {
  // U+2061 to U+2064 are operators that are not drawn.
  return join([...text.replace(/[\u2061-\u2064]/g, '').replaceAll('−', '-')].map((each) => SYMBOLS.get(each) ?? each));
}

function group(tex = ''): string {
  return /^(?:.|\\[a-z]+)$/iu.test(tex) ? tex : `{${tex}}`;
}

type Rule = (parts: string[], box: Box) => string;

const scripted: Rule = ([base, below = '', above = '']) => `${group(base)}_${group(below)}^${group(above)}`;
const takesLimits = (base = ''): boolean => /^\\(?:sum|prod|o?int|lim|min|max|sup|inf)$/.test(base);
const text: Rule = (_parts, box) =>
  `\\text{${rawText(box)
    .replace(/\s+/g, ' ')
    .replace(/[{}%#&_$]/g, '\\$&')}}`;

const RULES = new Map<string, Rule>(
  Object.entries({
    mi(_parts, box) {
      const name = wordsOf(box);
      return FUNCTIONS.test(name) ? `\\${name}` : /^[a-z]{2,}$/i.test(name) ? `\\mathrm{${name}}` : symbols(name);
    },
    mo: (_parts, box) => (FUNCTIONS.test(wordsOf(box)) ? `\\${wordsOf(box)}` : symbols(wordsOf(box))),
    mtext: text,
    ms: text,
    mspace: () => '\\,',
    mphantom: () => '',
    semantics: ([shown = '']) => shown,
    mfrac: ([above = '', below = ''], box) =>
      /^0(?![.\d])/.test(attr(box, 'linethickness') ?? '')
        ? `{${above} \\atop ${below}}`
        : `\\frac{${above}}{${below}}`,
    msqrt: (parts) => `\\sqrt{${join(parts)}}`,
    mroot: ([base = '', index = '']) => `\\sqrt[${index}]{${base}}`,
    msub: ([base, below]) => `${group(base)}_${group(below)}`,
    msup: ([base, above]) => `${group(base)}^${group(above)}`,
    msubsup: scripted,
    munderover: scripted,
    munder: ([base = '', below = '']) =>
      takesLimits(base) ? `${base}_${group(below)}` : `\\underset{${below}}{${base}}`,
    mover([base = '', above = ''], box) {
      const accent = ACCENTS.get(rawText(box.children.findLast(isBox) ?? '').trim());
      return accent
        ? `${accent}{${base}}`
        : takesLimits(base)
          ? `${base}^${group(above)}`
          : `\\overset{${above}}{${base}}`;
    },
    mfenced: (parts, box) => symbols(attr(box, 'open') ?? '(') + parts.join(',') + symbols(attr(box, 'close') ?? ')'),
    mtable: (rows) => `\\begin{matrix}${rows.join(' \\\\ ')}\\end{matrix}`,
    mtr: (cells) => cells.join(' & '),
  } satisfies Record<string, Rule>),
);

function texOf(box: Box): string {
  const children = box.children.filter((child) => isBox(child) || child.trim() !== '');
  const parts = children.map((child) => (isBox(child) ? texOf(child) : symbols(child.trim())));
  return (RULES.get(box.name) ?? join)(parts, box);
}

/** The TeX that a `<math>` was made from, or else TeX that draws the same. */
export function maths(box: Box): Node {
  const source = first(
    box,
    (each) => each.name === 'annotation' && /tex/i.test(attr(each, 'encoding')?.replace('text/', '') ?? ''),
  );
  const tex = (source ? rawText(source) : (attr(box, 'alttext') ?? texOf(box))).trim();
  const isBlock = attr(box, 'display') === 'block' || closest(box, ({ classes }) => classes.has('katex-display'));
  return isBlock ? { type: 'math', value: tex } : { type: 'inlineMath', value: tex.replace(/\s*\n\s*/g, ' ') };
}
