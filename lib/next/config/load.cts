import type * as Ship from '../../build/output/ship.js' with { 'resolution-mode': 'import' };
import type * as Routes from './routes.js' with { 'resolution-mode': 'import' };

// A file of its own, required only after Next has taken its transpiling hook away again.

export function loadRoutes(): Promise<typeof Routes> {
  return import('./routes.js');
}

export function loadShip(): Promise<typeof Ship> {
  return import('../../build/output/ship.js');
}
