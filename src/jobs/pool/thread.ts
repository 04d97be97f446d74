import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { SMALL_BODY_BYTES } from '../limits.js';
import { type Delivery, type FromThread, Signal, type ThreadSetup, type ToThread } from './messages.js';

export type ThreadOptions = Omit<ThreadSetup, 'signals' | 'inbox'>;

/** Room for short-lived objects. V8's usual 48 MB is a tenth faster than 12, but too much to give to many threads. */
function youngHeapMb(workers: number): number {
  if (workers <= 2) return 48;
  return workers <= 4 ? 24 : 12;
}

/** The pool's handle on one thread. */
export class Thread {
  readonly #signals = new Int32Array(new SharedArrayBuffer(8));
  readonly #inbox: MessagePort;
  readonly #worker: Worker;

  constructor(options: ThreadOptions, onMessage: (message: FromThread) => void, onExit: (cause: unknown) => void) {
    const { port1, port2 } = new MessageChannel();
    this.#inbox = port1;
    const workerData: ThreadSetup = { ...options, signals: this.#signals, inbox: port2 };
    this.#worker = new Worker(new URL('./thread-main.js', import.meta.url), {
      workerData,
      // The process's own flags, such as a loader, would slow the start of every thread or break it.
      execArgv: [],
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: youngHeapMb(options.workers) },
    });
    let failure: unknown;
    this.#worker.on('message', onMessage);
    this.#worker.on('error', (error) => {
      failure = error;
    });
    this.#worker.on('exit', (code) => {
      this.#inbox.close();
      onExit(failure ?? new Error(`The thread exited with code ${code}`));
    });
  }

  start(message: ToThread): void {
    Atomics.store(this.#signals, Signal.stop, 0);
    // A large body is handed over, since copying it would hold up the event loop. Nobody needs it afterwards.
    const body = message.type === 'read' ? message.input.body : undefined;
    const isWholeAndLarge = body && body.length > SMALL_BODY_BYTES && body.length === body.buffer.byteLength;
    this.#worker.postMessage(message, isWholeAndLarge ? [body.buffer as ArrayBuffer] : []);
  }

  /** Asks the thread to drop its work. It still sends the message that ends it. */
  stop(): void {
    Atomics.store(this.#signals, Signal.stop, 1);
  }

  get isStopping(): boolean {
    return Atomics.load(this.#signals, Signal.stop) === 1;
  }

  deliver(delivery: Delivery): void {
    this.#inbox.postMessage(delivery);
    Atomics.add(this.#signals, Signal.mail, 1);
    Atomics.notify(this.#signals, Signal.mail);
  }

  async terminate(): Promise<void> {
    await this.#worker.terminate();
  }
}
