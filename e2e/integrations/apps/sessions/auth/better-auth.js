import { betterAuth } from 'better-auth';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { headers } from 'next/headers';
import { NextResponse } from 'next/server';
import { isGuarded } from './guarded';

// The proxy, the pages and the route handler are bundled apart, and need the same tables.
const auth = betterAuth({
  database: memoryAdapter((globalThis.tables ??= { user: [], session: [], account: [], verification: [] })),
  emailAndPassword: { enabled: true },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
});

export const { handler } = auth;

export async function proxy(request) {
  if (isGuarded(request) && !(await auth.api.getSession({ headers: request.headers })))
    return NextResponse.redirect(new URL('/login', request.url));
}

export const currentUser = async () => (await auth.api.getSession({ headers: await headers() }))?.user.name;
