import type { Resource, Scope } from '../../model/origin.ts';
import type { Writer } from './writer.ts';

/** Bytes kept as a Latin-1 string, so that equal content is an equal key. */
export type ByteString = string;

export type Level = 'request' | 'resource' | 'scope';

/** How records are written one by one, and then framed as a request of resources of scopes. */
export interface Format<Item> {
  /** Stands between siblings. `write` puts it before every record. */
  readonly separator: ByteString;
  write(writer: Writer, record: Item): void;
  describeResource(resource: Resource): ByteString;
  describeScope(scope: Scope): ByteString;
  /** What goes before `size` bytes of content, which start with the level's description. */
  open(level: Level, size: number): ByteString;
  close(level: Level): ByteString;
}
