// CommonJS, because `withNegotiation` needs it before it can import anything else.

/** What a build knows of the host that it is for. `lib/next-internals/quirks.ts` tells the hosts apart at run time. */
export interface Host {
  /** Settings to inline into the server's code, from variables that the host sets only during the build. */
  env: Record<string, string>;
  /** Whether a function gets the store as an archive. On Vercel one may be at most 250 MB. */
  isArchived: boolean;
  mayHaveHook: boolean;
  /** Where a function has no address of its own to ask for pages: `none` at all, or only the `site`'s. */
  address?: 'none' | 'site';
}

/** `output` is that of next.config. */
export function describeHost(env: Record<string, string | undefined>, output?: string): Host {
  const isVercel = Boolean(env.VERCEL) && output !== 'standalone';
  // OpenNext sets both variables. Some Dockerfiles set the first, for a server that does have the hook.
  const isOpenNext = Boolean(env.NEXT_PRIVATE_STANDALONE && env.NEXT_PRIVATE_OUTPUT_TRACE_ROOT);
  // A deploy from Netlify's CLI has no address yet, and gets one that starts with the id 0.
  const deployed = env.NETLIFY && (env.CONTEXT === 'production' ? env.URL : env.DEPLOY_URL);
  const netlifyUrl = deployed?.startsWith('https://0--') ? undefined : deployed;
  // Amplify's cache ignores `Vary`. With the hook off, every response that relies on `Vary` is `private`.
  const amplifyHook = env.AWS_APP_ID && (env.NEGOTIATE_HOOK ?? 'off');
  const hasAddress = env.VERCEL || env.NEGOTIATE_APP_URL || netlifyUrl;
  return {
    env: {
      ...(netlifyUrl && { NEGOTIATE_DEPLOYMENT_URL: netlifyUrl }),
      ...(amplifyHook && { NEGOTIATE_HOOK: amplifyHook }),
    },
    isArchived: isVercel,
    mayHaveHook: !isVercel && !isOpenNext && (amplifyHook || env.NEGOTIATE_HOOK) !== 'off',
    address: hasAddress ? undefined : env.NETLIFY ? 'none' : isOpenNext ? 'site' : undefined,
  };
}
