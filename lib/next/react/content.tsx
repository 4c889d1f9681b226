import type { ElementContent } from 'hast';
import modules from 'next-negotiate/generated/modules';
import type { ElementType, ReactNode } from 'react';
import type { PageMeta } from '../../document/types.js';
import type { PageView } from '../../store/types.js';
import { isSignal } from './content-guard.js';
import { findComponent, renderTree, type Components, type Results } from './content-tree.js';

interface ContentProps {
  page: { view: PageView; meta: PageMeta };
  /** The app's own components, by tag (`a`, `pre`, `img`) or by the name that sources use. */
  components?: Components;
}

type VariantBody = (component: (name: string) => ElementType) => Promise<unknown>;

function Children({ children }: { children?: ReactNode }): ReactNode {
  return children;
}

async function settle<T>(work: () => Promise<T>): Promise<{ value: T } | { error: unknown }> {
  try {
    return { value: await work() };
  } catch (error) {
    if (isSignal(error)) throw error;
    return { error };
  }
}

/** Runs the code of a page. A failure is kept, to be reported where that code is used. */
async function runModule(key: string | undefined, components: Components): Promise<Results> {
  if (key === undefined) return new Map();
  const loaded = await settle(() => modules[key]!());
  if ('error' in loaded) console.warn(`warning: the imports of a page failed to load: ${loaded.error}`);
  const pieces = Object.entries('value' in loaded ? loaded.value : {}) as [string, VariantBody][];
  const component = (name: string): ElementType => findComponent(components, name) ?? Children;
  const results = pieces.map(async ([name, piece]) => [name, await settle(() => piece(component))] as const);
  return new Map(await Promise.all(results));
}

/** A page's text below its title. */
export async function Content({ page: { view }, components = {} }: ContentProps): Promise<ReactNode> {
  return renderTree(view.html.children as ElementContent[], components, await runModule(view.module, components));
}
