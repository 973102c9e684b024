import type { Trouble } from './trouble.ts';

export interface LinkListener {
  packet(bytes: Uint8Array): void;
  closed(trouble: Trouble): void;
}

/** A way to one headband: whole packets in, whole commands out. It fails with a Trouble, and can be opened again. */
export interface Link {
  open(listener: LinkListener): Promise<void>;
  send(command: Uint8Array<ArrayBuffer>): Promise<void>;
  /** The listener hears nothing more, not even of this. */
  close(): void;
}
