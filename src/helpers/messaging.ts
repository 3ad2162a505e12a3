import type { Attributes } from '@opentelemetry/api';

export interface MessagingOptions {
  /** `messaging.system`: `rabbitmq`, `kafka`, `aws_sqs`, `nats`, `bullmq` and so on. */
  system: string;
  /** The queue, topic or exchange. */
  destination: string;
  /** Stands for a destination that holds an id, such as `orders.{customer}`, in span names and metrics. */
  destinationTemplate?: string | undefined;
  /** The system's own word for the operation. `send` or `process` by default. */
  operation?: string | undefined;
  /** More attributes for the span. Metrics take only `server.address`, `server.port` and the partition id. */
  attributes?: Attributes | undefined;
}

export interface Operation {
  readonly spanName: string;
  readonly spanAttributes: Attributes;
  readonly metricAttributes: Attributes;
}

const METRIC_ATTRIBUTES = ['server.address', 'server.port', 'messaging.destination.partition.id'];

export function describeOperation(
  type: 'send' | 'process',
  options: MessagingOptions & { consumerGroup?: string | undefined; messageId?: string | undefined },
  batchSize?: number,
): Operation {
  const { system, destination, destinationTemplate, operation = type, consumerGroup, messageId } = options;
  const metricAttributes: Attributes = {
    'messaging.system': system,
    'messaging.operation.name': operation,
    'messaging.operation.type': type,
  };
  if (destinationTemplate) metricAttributes['messaging.destination.template'] = destinationTemplate;
  else if (destination) metricAttributes['messaging.destination.name'] = destination;
  if (consumerGroup) metricAttributes['messaging.consumer.group.name'] = consumerGroup;
  for (const key of METRIC_ATTRIBUTES) {
    if (options.attributes?.[key] !== undefined) metricAttributes[key] = options.attributes[key];
  }

  const spanAttributes = { ...metricAttributes };
  if (destination) spanAttributes['messaging.destination.name'] = destination;
  if (messageId != null) spanAttributes['messaging.message.id'] = String(messageId);
  if (batchSize !== undefined) spanAttributes['messaging.batch.message_count'] = batchSize;
  const target = destinationTemplate || destination;
  return {
    spanName: target ? `${operation} ${target}` : operation,
    spanAttributes: Object.assign(spanAttributes, options.attributes),
    metricAttributes,
  };
}

/** Whether an instrumentation's span may be about `system`. Spellings vary: `aws.sqs`, `aws_sqs`, `sqs`. */
export function isSameSystem(system: string, attributes: Attributes | undefined): boolean {
  const other = attributes?.['messaging.system'];
  return typeof other !== 'string' || letters(other).includes(letters(String(system)));
}

/** Of upstream's messaging instrumentations, only the one for kafkajs records the metrics too. */
export function instrumentationHasMetrics(system: string): boolean {
  return system === 'kafka';
}

function letters(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}
