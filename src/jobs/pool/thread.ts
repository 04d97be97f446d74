import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { isLarge, type MemoryPlan, oldHeapMb } from '../memory.js';
import { type Delivery, type FromThread, Signal, type ThreadSetup, type ToThread } from './messages.js';

export type ThreadOptions = Omit<ThreadSetup, 'signals' | 'inbox'> & Pick<MemoryPlan, 'workingBytes' | 'youngHeapMb'>;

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
      resourceLimits: { maxYoungGenerationSizeMb: options.youngHeapMb, maxOldGenerationSizeMb: oldHeapMb(options) },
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
    // A large body is handed over, since copying it would hold up the event loop. It is never preempted, so never
    // needed again.
    const body = message.type === 'read' && isLarge(message) ? message.input.body : undefined;
    this.#worker.postMessage(
      message,
      body && body.length === body.buffer.byteLength ? [body.buffer as ArrayBuffer] : [],
    );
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
