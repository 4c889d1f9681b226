import { auth, clerkMiddleware } from '@clerk/nextjs/server';
import { isGuarded } from './guarded';

export const proxy = clerkMiddleware(
  async (session, request) => {
    if (isGuarded(request)) await session.protect();
  },
  { publishableKey: process.env.CLERK_PUBLISHABLE_KEY, jwtKey: process.env.CLERK_JWT_KEY, signInUrl: '/login' },
);

export const currentUser = async () => (await auth()).userId;
