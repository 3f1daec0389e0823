// Writes the same spans to STEM.json and STEM.binpb, with OpenTelemetry's own serializers.
const fs = require("fs");
const { SpanKind, SpanStatusCode, context, trace } = require("@opentelemetry/api");
const { JsonTraceSerializer, ProtobufTraceSerializer } = require("@opentelemetry/otlp-transformer");
const sdk = require("@opentelemetry/sdk-trace-base");

const exporter = new sdk.InMemorySpanExporter();
const provider = new sdk.BasicTracerProvider({ spanProcessors: [new sdk.SimpleSpanProcessor(exporter)] });
const tracer = provider.getTracer("shop", "1.0");

for (let order = 0; order < 20; order++) {
  const attributes = { order, total: order + 0.25, paid: order % 2 == 0, tags: ["é", "\"x\""] };
  const parent = tracer.startSpan("checkout", { kind: SpanKind.SERVER, attributes });
  const links = [{ context: parent.spanContext(), attributes: { retry: -order } }];
  const child = tracer.startSpan("charge", { kind: SpanKind.CLIENT, links }, trace.setSpan(context.active(), parent));
  child.addEvent("declined", { code: 2 ** 40 }).setStatus({ code: SpanStatusCode.ERROR, message: "no funds" });
  child.end();
  parent.end();
}

const [stem, spans] = [process.argv[2], exporter.getFinishedSpans()];
fs.writeFileSync(`${stem}.json`, JsonTraceSerializer.serializeRequest(spans));
fs.writeFileSync(`${stem}.binpb`, ProtobufTraceSerializer.serializeRequest(spans));
