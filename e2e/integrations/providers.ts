import { generateKeyPairSync, sign } from 'node:crypto';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { jwtOf, USER, type AuthServer } from './auth-server';

export const SITE_URL = 'http://club.test';
const SECRET = 'a-secret-for-these-tests-and-nothing-else';

export interface Context {
  auth: AuthServer;
  /** The app's folder and the address of its server. */
  dir: string;
  url: string;
}

export interface Provider {
  env(auth: AuthServer): Record<string, string>;
  /** The `Cookie` of a new session. */
  signIn(context: Context): Promise<string>;
  /** The same, of a session whose access token has expired. */
  signInExpired?(context: Context): Promise<string>;
}

/** No package may reach its vendor. */
export function offline({ url }: AuthServer): Record<string, string> {
  return {
    AUTH_SERVER: url,
    BETTER_AUTH_TELEMETRY: '0',
    CLERK_API_URL: url,
    CLERK_TELEMETRY_DISABLED: '1',
    NEXT_PUBLIC_CLERK_TELEMETRY_DISABLED: '1',
    NEXT_PUBLIC_CLERK_KEYLESS_DISABLED: '1',
    SENTRY_URL: url,
    SENTRY_AUTH_TOKEN: '',
  };
}

const CLERK_SESSION_CATEGORY = 'cl_B7d4PD111AAA';
const clerkKeys = generateKeyPairSync('rsa', { modulusLength: 2048 });

function clerk(instance: 'live' | 'test'): Provider {
  return {
    env: () => ({
      AUTH_PROVIDER: 'clerk',
      CLERK_PUBLISHABLE_KEY: `pk_${instance}_${btoa('clerk.club.test$')}`,
      CLERK_SECRET_KEY: `sk_${instance}_unused`,
      CLERK_JWT_KEY: String(clerkKeys.publicKey.export({ type: 'spki', format: 'pem' })),
    }),
    async signIn() {
      const iat = Math.floor(Date.now() / 1000) - 10;
      const claims = { sub: USER, sid: 'sess_1', iss: 'https://clerk.club.test', azp: SITE_URL, iat, exp: iat + 3600 };
      const token = jwtOf({ alg: 'RS256', kid: 'ins_1', cat: CLERK_SESSION_CATEGORY }, claims, (text) =>
        sign('sha256', Buffer.from(text), clerkKeys.privateKey).toString('base64url'),
      );
      return `__session=${token}; __client_uat=${iat}${instance === 'test' ? '; __clerk_db_jwt=dvb_1' : ''}`;
    },
  };
}

async function authjsCookie({ auth, dir }: Context, lifetime?: number): Promise<string> {
  const { encode } = await import(pathToFileURL(path.join(dir, 'node_modules/@auth/core/jwt.js')).href);
  const { refresh_token: refreshToken, expires_at: expiresAt } = auth.newSession(lifetime);
  const salt = 'authjs.session-token';
  return `${salt}=${await encode({ token: { name: USER, refreshToken, expiresAt }, secret: SECRET, salt })}`;
}

async function supabaseCookie({ auth }: Context, lifetime?: number): Promise<string> {
  return `sb-127-auth-token=base64-${Buffer.from(JSON.stringify(auth.newSession(lifetime))).toString('base64url')}`;
}

export const PROVIDERS: Record<string, Provider> = {
  'Clerk with production keys': clerk('live'),
  'Clerk with development keys': clerk('test'),
  'Auth.js inside Sentry': {
    env: ({ url }) => ({
      AUTH_PROVIDER: 'authjs',
      AUTH_SECRET: SECRET,
      SENTRY_DSN: `${url.replace('//', '//public@')}/1`,
    }),
    signIn: authjsCookie,
    signInExpired: (context) => authjsCookie(context, -60),
  },
  Supabase: {
    // Its client wants a WebSocket, which Node 20 has only behind this flag.
    env: () => ({ AUTH_PROVIDER: 'supabase', NODE_OPTIONS: '--experimental-websocket' }),
    signIn: supabaseCookie,
    signInExpired: (context) => supabaseCookie(context, -60),
  },
  'Better Auth': {
    env: () => ({ AUTH_PROVIDER: 'better-auth', BETTER_AUTH_SECRET: SECRET, BETTER_AUTH_URL: SITE_URL }),
    async signIn({ url }) {
      const response = await fetch(`${url}/api/auth/sign-up/email`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', origin: SITE_URL },
        body: JSON.stringify({ name: USER, email: `${crypto.randomUUID()}@club.test`, password: SECRET }),
      });
      return response.headers.getSetCookie()[0].split(';')[0];
    },
  },
};
