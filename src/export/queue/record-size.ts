import type { RecordOf, Signal } from '../../model/signal.ts';
import { protobufFormat } from '../encoding/protobuf-format.ts';
import { Writer } from '../encoding/writer.ts';

/** What a record's objects take on the heap beyond its content, roughly. */
const OVERHEAD_BYTES = 600;

/** Estimates the memory of records that are held as objects. Throws for one that cannot be encoded. */
export function recordSizer<S extends Signal>(signal: S): (record: RecordOf[S]) => number {
  const format = protobufFormat(signal);
  const writer = new Writer();
  return (record) => {
    writer.position = 0;
    format.write(writer, record);
    return writer.position + OVERHEAD_BYTES;
  };
}
