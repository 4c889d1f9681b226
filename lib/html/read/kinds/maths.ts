import type { Node } from '../../../document/nodes.js';
import { closest, isBox, outermost, partsOf, rawText, wordsOf, type Box } from '../box.js';

/** Each word is a character, and then the command that draws it. */
function table(words: string): Map<string, string> {
  return new Map(words.match(/\S+/g)!.map((word) => [word[0]!, `\\${word.slice(1)}`]));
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
  const followsCommand = (at: number): boolean => /\\[a-z]+$/i.test(parts[at - 1]?.slice(-20) ?? '');
  return parts.map((part, at) => (/^[a-z]/i.test(part) && followsCommand(at) ? ` ${part}` : part)).join('');
}

function symbols(text: string): string {
  // U+2061 to U+2064 are operators that are not drawn.
  return join([...text.replace(/[\u2061-\u2064]/g, '').replaceAll('−', '-')].map((each) => SYMBOLS.get(each) ?? each));
}

function group(tex = ''): string {
  return /^(?:.|\\[a-z]+)$/iu.test(tex) ? tex : `{${tex}}`;
}

type Rule = (parts: string[], box: Box) => string;

const scripted: Rule = ([base, below, above]) => `${group(base)}_${group(below)}^${group(above)}`;
const takesLimits = (base: string): boolean => /^\\(?:sum|prod|o?int|lim|min|max|sup|inf)$/.test(base);
const escaped = (words: string): string => words.replace(/\s+/g, ' ').replace(/[{}%#&_$]/g, '\\$&');
const text: Rule = (_parts, box) => `\\text{${escaped(rawText(box))}}`;

const RULES: Record<string, Rule> = {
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
  mfrac: ([above = '', below = ''], { attrs: { linethickness = '' } }) =>
    /^0(?![.\d])/.test(linethickness) ? `{${above} \\atop ${below}}` : `\\frac{${above}}{${below}}`,
  msqrt: (parts) => `\\sqrt{${join(parts)}}`,
  mroot: ([base = '', index = '']) => `\\sqrt[${index}]{${base}}`,
  msub: ([base, below]) => `${group(base)}_${group(below)}`,
  msup: ([base, above]) => `${group(base)}^${group(above)}`,
  msubsup: scripted,
  munderover: scripted,
  munder: ([base = '', below = '']) =>
    takesLimits(base) ? `${base}_${group(below)}` : `\\underset{${below}}{${base}}`,
  mover([base = '', above = ''], box) {
    const accent = ACCENTS.get(wordsOf(box.children.findLast(isBox) ?? ''));
    if (accent) return `${accent}{${base}}`;
    return takesLimits(base) ? `${base}^${group(above)}` : `\\overset{${above}}{${base}}`;
  },
  mfenced: (parts, { attrs: { open = '(', close = ')' } }) => symbols(open) + parts.join(',') + symbols(close),
  mtable: (rows) => `\\begin{matrix}${rows.join(' \\\\ ')}\\end{matrix}`,
  mtr: (cells) => cells.join(' & '),
};

function texOf(box: Box): string {
  const parts = partsOf(box).map((child) => (isBox(child) ? texOf(child) : symbols(child.trim())));
  return Object.hasOwn(RULES, box.name) ? RULES[box.name]!(parts, box) : join(parts);
}

/** The TeX that a `<math>` was made from, or else TeX that draws the same. */
export function maths(box: Box): Node {
  const source = outermost(box, 'annotation').find(({ attrs }) =>
    /tex/i.test(`${attrs.encoding}`.replace('text/', '')),
  );
  const tex = (source ? rawText(source) : (box.attrs.alttext ?? texOf(box))).trim();
  const isBlock = box.attrs.display === 'block' || closest(box, '.katex-display');
  return isBlock ? { type: 'math', value: tex } : { type: 'inlineMath', value: tex.replace(/\s*\n\s*/g, ' ') };
}
