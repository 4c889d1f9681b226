// Preloaded into a server. It registers the OpenTelemetry SDK, and prints the spans that reach its in-memory exporter.
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();

setInterval(() => {
  for (const span of exporter.getFinishedSpans()) {
    const { name, kind, attributes } = span;
    const ids = { trace: span.spanContext().traceId, parent: span.parentSpanContext?.spanId };
    console.log(`span ${JSON.stringify({ name, kind, attributes, ...ids })}`);
  }
  exporter.reset();
}, 50).unref();
