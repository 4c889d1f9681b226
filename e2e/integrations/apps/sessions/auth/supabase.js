import { createServerClient } from '@supabase/ssr';
import { cookies } from 'next/headers';
import { NextResponse } from 'next/server';
import { isGuarded } from './guarded';

async function userOf(jar) {
  const { data } = await createServerClient(process.env.AUTH_SERVER, 'anon', { cookies: jar }).auth.getUser();
  return data.user?.id;
}

export async function proxy(request) {
  let response = NextResponse.next({ request });
  const user = await userOf({
    getAll: () => request.cookies.getAll(),
    setAll(changed) {
      for (const { name, value } of changed) request.cookies.set(name, value);
      response = NextResponse.next({ request });
      for (const { name, value, options } of changed) response.cookies.set(name, value, options);
    },
  });
  return user || !isGuarded(request) ? response : NextResponse.redirect(new URL('/login', request.url));
}

export async function currentUser() {
  const jar = await cookies();
  return userOf({ getAll: () => jar.getAll(), setAll() {} });
}
