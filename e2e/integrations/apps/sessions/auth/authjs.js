import { wrapMiddlewareWithSentry } from '@sentry/nextjs';
import NextAuth from 'next-auth';
import { isGuarded } from './guarded';

const shared = { providers: [], trustHost: true, pages: { signIn: '/login' } };

/** A refresh token is good for one use, and a session whose token is refused ends. */
async function rotate({ token }) {
  if (Date.now() < token.expiresAt * 1000) return token;
  const response = await fetch(`${process.env.AUTH_SERVER}/auth/v1/token`, {
    method: 'POST',
    body: JSON.stringify({ refresh_token: token.refreshToken }),
  });
  if (!response.ok) return null;
  const { refresh_token: refreshToken, expires_at: expiresAt } = await response.json();
  return { ...token, refreshToken, expiresAt };
}

const authorized = ({ auth, request }) => Boolean(auth) || !isGuarded(request);

export const proxy = wrapMiddlewareWithSentry(NextAuth({ ...shared, callbacks: { jwt: rotate, authorized } }).auth);

// A page cannot set cookies, so it leaves the rotation to the proxy.
export const currentUser = async () => (await NextAuth(shared).auth())?.user.name;
