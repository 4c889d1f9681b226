import { visibleFiles, conventionFile, type App } from '../app.js';
import { readScript, type Script } from '../script.js';

/** The files that may hold `<html>` and the site's metadata, those nearest to the home page first. */
export function rootLayouts(app: App): Script[] {
  const { appDir, pagesDir } = app;
  const depthOf = (names: string[]): number => names.filter((name) => !/^\(.*\)$|^@/.test(name)).length;
  const layouts = (appDir ? visibleFiles(app.root, appDir) : [])
    .filter((names) => names.at(-1)!.startsWith('layout.') && depthOf(names) <= 2)
    .sort((a, b) => depthOf(a) - depthOf(b) || a.length - b.length)
    .map((names) => [appDir, ...names].join('/'));
  const document = pagesDir && conventionFile(app, `${pagesDir}/_document`);
  return [...layouts, document].flatMap((file) => readScript(app.root, file) ?? []);
}
