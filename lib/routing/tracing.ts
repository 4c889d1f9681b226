import type { Context, ContextManager, Span, TextMapPropagator, TracerProvider } from '@opentelemetry/api';
import type { ResponseEvent, SentVariant } from './report.js';

// An SDK registers itself in a global that all copies of the OpenTelemetry API share. Reading that needs no dependency.

const API = Symbol.for('opentelemetry.js.api.1');
const SPAN_KEY = Symbol.for('OpenTelemetry Context Key SPAN');
const [SERVER_KIND, ERROR_STATUS] = [1, 2];

const shared = globalThis as {
  [API]?: { trace?: TracerProvider; context?: ContextManager; propagation?: TextMapPropagator };
};

export function hasTracer(): boolean {
  return shared[API]?.trace !== undefined;
}

function attributesOf({ format, language, coding }: SentVariant): Record<string, string | undefined> {
  return { 'negotiate.format': format, 'negotiate.language': language, 'negotiate.coding': coding };
}

export function activeSpan(): Span | undefined {
  return shared[API]?.context?.active().getValue(SPAN_KEY) as Span | undefined;
}

/** Puts the variant on a span, by default the active one. False if there is none. */
export function annotateSpan(variant: SentVariant, span: Span | undefined = activeSpan()): boolean {
  if (span?.isRecording()) span.setAttributes(attributesOf(variant));
  return span !== undefined;
}

/** The trace that the request's `traceparent` names, if any. */
function parentOf({ headers }: ResponseEvent): Context | undefined {
  const { context, propagation } = shared[API]!;
  const root = context?.active().deleteValue(SPAN_KEY);
  return root && (propagation?.extract(root, headers, { keys: Object.keys, get: (all, name) => all[name] }) ?? root);
}

/** Records a root span for a request that has just been answered, with the attributes that Next gives its own. */
export function recordSpan(event: ResponseEvent, target: string): void {
  const { method, status = 0, durationMs } = event;
  // Errors get no route, because any URL can fail and span names must have low cardinality.
  const route = status < 300 || status === 304 ? target.split('?', 1)[0] : undefined;
  const attributes = { 'http.method': method, 'http.target': target, 'http.route': route, 'http.status_code': status };
  const now = Date.now();
  const options = {
    kind: SERVER_KIND,
    startTime: now - durationMs,
    attributes: { ...attributes, ...attributesOf(event) },
  };
  const tracer = shared[API]!.trace!.getTracer('next-negotiate');
  const span = tracer.startSpan(route ? `${method} ${route}` : method, options, parentOf(event));
  if (status >= 500) span.setStatus({ code: ERROR_STATUS });
  span.end(now);
}
