export interface Scenario {
  name: string;
  app: string[];
  /** Without requests, only start-up is measured. */
  requests: number;
  sampleRate?: number;
  /** Variants of ours, each measured beside the rest. */
  ourVariants?: Record<string, Record<string, string>>;
}

export const SCENARIOS: Scenario[] = [
  {
    name: 'start-up',
    app: ['express.cjs'],
    requests: 0,
    ourVariants: {
      'ours, disabled': { OTEL_SDK_DISABLED: 'true' },
      'ours, one rule': { OTEL_NODE_DROP_SPANS: 'attributes["url.path"] == "/healthz"' },
      'ours, five rules': { OTEL_NODE_PIPELINE_FILE: 'five-rules.yaml' },
    },
  },
  { name: 'http', app: ['http.cjs'], requests: 60_000 },
  {
    name: 'express',
    app: ['express.cjs'],
    requests: 30_000,
    ourVariants: { 'ours, five rules': { OTEL_NODE_PIPELINE_FILE: 'five-rules.yaml' } },
  },
  { name: 'express-10%', app: ['express.cjs'], requests: 30_000, sampleRate: 0.1 },
  { name: 'express-0%', app: ['express.cjs'], requests: 30_000, sampleRate: 0 },
  { name: 'express-pino', app: ['express.cjs', '--pino'], requests: 30_000 },
];
