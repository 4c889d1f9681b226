import { listPages } from 'next-negotiate/server';
import { oncePerBuild } from './once';
import { buildTree, type Tree } from './tree';

/** The public pages as a tree. Each page only looks things up in it, so its cost does not grow with the site. */
export const siteMap = oncePerBuild(async (): Promise<Tree> => buildTree(await listPages()));
