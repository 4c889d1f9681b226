import { provider } from '../../../../auth';

export async function POST(request) {
  return (await provider()).handler?.(request) ?? new Response(null, { status: 404 });
}
