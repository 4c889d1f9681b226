import type { Command } from './command.js';

export interface CommandEntry {
  summary: string;
  /** Lazy, so that one command never pays for another's imports. */
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  create: { summary: 'Write a new site into a folder, and install it', load: () => import('./create.js') },
  init: { summary: 'Add content negotiation to the Next.js app in this folder', load: () => import('./init.js') },

  check: { summary: 'Prove that all formats of each built page say the same', load: () => import('./check.js') },
  audit: { summary: "Test any site's content negotiation from outside", load: () => import('./audit.js') },

  postbuild: {
    summary: 'After `next build`: learn which pages are public, convert and compress them',
    load: () => import('./postbuild.js'),
  },
  export: { summary: 'Write the built site as files, with an nginx config', load: () => import('./export.js') },
};
