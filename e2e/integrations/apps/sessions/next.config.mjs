import { withSentryConfig } from '@sentry/nextjs/config';

export default withSentryConfig(
  { serverExternalPackages: ['better-auth', '@supabase/ssr', '@supabase/supabase-js'] },
  { telemetry: false, silent: true, sourcemaps: { disable: true }, release: { create: false } },
);
