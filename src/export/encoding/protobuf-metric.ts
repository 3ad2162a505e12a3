import type {
  Buckets,
  DataPoint,
  Exemplar,
  ExponentialHistogramPoint,
  HistogramPoint,
  MetricRecord,
  NumberPoint,
  SummaryPoint,
} from '../../model/metric.ts';
import { isInt, toNumber } from '../../model/value.ts';
import { writeAttributes } from './protobuf-value.ts';
import { fixed64Tag, lengthTag, varintTag, type Writer } from './writer.ts';

const DATA_FIELDS = { gauge: 5, sum: 7, histogram: 9, exponentialHistogram: 10, summary: 11 };

export function writeMetric(writer: Writer, { name, description, unit, metadata, data }: MetricRecord): void {
  writer.optionalString(lengthTag(1), name);
  writer.optionalString(lengthTag(2), description);
  writer.optionalString(lengthTag(3), unit);
  if (data.type !== 'empty') {
    const start = writer.beginLong(lengthTag(DATA_FIELDS[data.type]));
    for (const point of data.points) writePoint(writer, point);
    if ('temporality' in data) writer.optionalUnsigned(varintTag(2), data.temporality | 0);
    if (data.type === 'sum' && data.isMonotonic) writer.unsigned(varintTag(3), 1);
    writer.endLong(start);
  }
  writeAttributes(writer, lengthTag(12), metadata);
}

function writePoint(writer: Writer, point: DataPoint): void {
  const start = writer.begin(lengthTag(1));
  writer.time(fixed64Tag(2), point.startTime);
  writer.time(fixed64Tag(3), point.time);
  if ('value' in point) writeNumberPoint(writer, point);
  else if ('bucketCounts' in point) writeHistogramPoint(writer, point);
  else if ('scale' in point) writeExponentialPoint(writer, point);
  else writeSummaryPoint(writer, point);
  writer.end(start);
}

/** A point and an exemplar both keep an int in field 6. */
function writeNumber(writer: Writer, doubleField: number, value: NumberPoint['value']): void {
  if (isInt(value)) writer.fixed64(fixed64Tag(6), value);
  else if (value !== null) writer.double(fixed64Tag(doubleField), toNumber(value));
}

function writeNumberPoint(writer: Writer, point: NumberPoint): void {
  writeNumber(writer, 4, point.value);
  writeExemplars(writer, 5, point.exemplars);
  writeAttributes(writer, lengthTag(7), point.attributes);
  writer.optionalUnsigned(varintTag(8), point.flags >>> 0);
}

function writeHistogramPoint(writer: Writer, point: HistogramPoint): void {
  writer.fixed64(fixed64Tag(4), point.count);
  writer.double(fixed64Tag(5), point.sum);
  writePacked(writer, 6, point.bucketCounts, writer.bareFixed64);
  writePacked(writer, 7, point.explicitBounds, writer.bareDouble);
  writeExemplars(writer, 8, point.exemplars);
  writeAttributes(writer, lengthTag(9), point.attributes);
  writer.optionalUnsigned(varintTag(10), point.flags >>> 0);
  writer.double(fixed64Tag(11), point.min);
  writer.double(fixed64Tag(12), point.max);
}

function writeExponentialPoint(writer: Writer, point: ExponentialHistogramPoint): void {
  writeAttributes(writer, lengthTag(1), point.attributes);
  writer.fixed64(fixed64Tag(4), point.count);
  writer.double(fixed64Tag(5), point.sum);
  writer.optionalZigzag(varintTag(6), point.scale);
  writer.fixed64(fixed64Tag(7), point.zeroCount);
  writeBuckets(writer, 8, point.positive);
  writeBuckets(writer, 9, point.negative);
  writer.optionalUnsigned(varintTag(10), point.flags >>> 0);
  writeExemplars(writer, 11, point.exemplars);
  writer.double(fixed64Tag(12), point.min);
  writer.double(fixed64Tag(13), point.max);
  if (point.zeroThreshold !== 0) writer.double(fixed64Tag(14), point.zeroThreshold);
}

function writeSummaryPoint(writer: Writer, point: SummaryPoint): void {
  writer.fixed64(fixed64Tag(4), point.count);
  writer.double(fixed64Tag(5), point.sum);
  for (const { quantile, value } of point.quantileValues) {
    const start = writer.begin(lengthTag(6));
    writer.double(fixed64Tag(1), quantile);
    writer.double(fixed64Tag(2), value);
    writer.end(start);
  }
  writeAttributes(writer, lengthTag(7), point.attributes);
  writer.optionalUnsigned(varintTag(8), point.flags >>> 0);
}

function writeBuckets(writer: Writer, field: number, buckets: Buckets): void {
  const start = writer.begin(lengthTag(field));
  writer.optionalZigzag(varintTag(1), buckets.offset);
  writePacked(writer, 2, buckets.bucketCounts, writer.varint);
  writer.end(start);
}

function writePacked<Item>(
  writer: Writer,
  field: number,
  items: Item[],
  write: (this: Writer, item: Item) => void,
): void {
  if (items.length === 0) return;
  const start = writer.begin(lengthTag(field));
  for (const item of items) write.call(writer, item);
  writer.end(start);
}

function writeExemplars(writer: Writer, field: number, exemplars: Exemplar[]): void {
  for (const exemplar of exemplars) {
    const start = writer.begin(lengthTag(field));
    writer.time(fixed64Tag(2), exemplar.time);
    writeNumber(writer, 3, exemplar.value);
    writer.id(lengthTag(4), exemplar.spanId, 8);
    writer.id(lengthTag(5), exemplar.traceId, 16);
    writeAttributes(writer, lengthTag(7), exemplar.filteredAttributes);
    writer.end(start);
  }
}
