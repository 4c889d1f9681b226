import type * as Ship from '../../build/output/ship.js' with { 'resolution-mode': 'import' };
import type * as Routes from './routes.js' with { 'resolution-mode': 'import' };

// These imports are in a separate file, which is required only after Next has removed its transpiling hook.

export function loadRoutes(): Promise<typeof Routes> {
  return import('./routes.js');
}

export function loadShip(): Promise<typeof Ship> {
  return import('../../build/output/ship.js');
}
