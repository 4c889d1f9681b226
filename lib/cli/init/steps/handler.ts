import { HANDLER_PREFIX } from '../../../http/site.js';
import type { App } from '../app.js';
import { Unsafe } from '../editor.js';
import type { Plan } from '../plan.js';

const ENTRY = 'next-negotiate/handler';

export function planHandler(app: App, plan: Plan): void {
  const route = `${HANDLER_PREFIX}/[...variant]`;
  const places = [
    app.appDir && { stem: `${app.appDir}${route}/route`, line: `export { GET } from '${ENTRY}';` },
    app.pagesDir && { stem: app.pagesDir + route, line: `export { apiHandler as default } from '${ENTRY}';` },
  ].filter((place) => typeof place === 'object');
  const { stem, line } = places.find((place) => app.conventionFile(place.stem)) ?? places[0]!;
  const file = app.conventionFile(stem);
  if (!file) return plan.create(app.newFile(stem), line);
  plan.edit(file, [line], (script) => {
    if (script.loads(ENTRY)) return;
    throw new Unsafe(`it is a route of your own. Move that elsewhere: ${HANDLER_PREFIX} is reserved`);
  });
}
