/** Where records go after the rules. No method throws or rejects, and each does its own counting. */
export interface Destination<Item> {
  /** Reads the records and never changes them. Nobody else changes them afterwards. */
  consume(records: readonly Item[]): void;
  /** False while the queue is so full that a source which can wait, such as a file, should. */
  hasRoom(): boolean;
  /**
   * Settles once everything consumed so far is delivered, spooled or given up on; false if any of it was
   * given up on in a way that sending it again could mend.
   */
  checkpoint(): Promise<boolean>;
  /** Sends what is queued now, and settles after one attempt. */
  flush(): Promise<void>;
  /** Flushes and lets go of connections and timers. */
  shutdown(): Promise<void>;
}
