// One build serves every package, and AUTH_PROVIDER chooses among them. Each gives a `proxy` and a `currentUser`.
const PROVIDERS = {
  clerk: () => import('./clerk'),
  authjs: () => import('./authjs'),
  supabase: () => import('./supabase'),
  'better-auth': () => import('./better-auth'),
};

export const provider = () => PROVIDERS[process.env.AUTH_PROVIDER]();
