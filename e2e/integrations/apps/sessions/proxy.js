import { provider } from './auth';

export default async function proxy(request, event) {
  return (await provider()).proxy(request, event);
}

export const config = {
  matcher: ['/((?!_next|[^?]*\\.(?:html?|css|js(?!on)|png|svg|ico)).*)', '/api/(.*)'],
};
