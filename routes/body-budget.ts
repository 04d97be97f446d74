import type { Socket } from 'node:net';
import { Transform } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { SMALL_BODY_BYTES } from '../src/jobs/limits.js';
import { refusal } from '../src/jobs/problem.js';
import { HELD_PER_FREE, shareLeft, Tally } from '../src/jobs/shares.js';
import { whenOver } from './request-end.js';

declare module 'fastify' {
  interface FastifyReply {
    /** Gives a function to be told how many bytes a streamed answer has in memory. It throws if they are too many. */
    holder(): (bytes: number) => void;
  }
}

/** So many bodies of the largest size may one caller have under way. */
const LARGEST_BODIES_HELD = 4;
/** A body of up to this share of the largest is not counted with its caller's large ones, and so passes them. */
const MODEST_SHARE = 1 / 2;
/**
 * A transfer that moves less than `MIN_PROGRESS_BYTES` in so many watches is cut off when its memory is needed. Counting
 * watches, not time, spares it when it is the service that stood still.
 */
const STALLED_WATCHES = 5;
const MIN_PROGRESS_BYTES = 64 * 1024;
const WATCH_MS = 1000;
/** The kernel takes about this much of an answer at once. */
const SMALL_ANSWER_BYTES = 256 * 1024;

interface Hold {
  reply: FastifyReply;
  /** The caller, and whether these are the caller's modest or large bytes. */
  account: string;
  bytes: number;
  moved: number;
  stillFor: number;
}

/** Bytes that are in memory on their way from or to callers. */
class Budget {
  readonly #holds = new Set<Hold>();
  readonly #accounts = new Tally();
  #free: number;

  constructor(
    private readonly capacity: number,
    private readonly modestBytes: number,
  ) {
    this.#free = capacity;
  }

  /** Gives a function that sets what a request holds, and says whether there is room. It ends with the request. */
  open(reply: FastifyReply): (bytes: number) => boolean {
    const { caller } = reply.request;
    const hold: Hold = { reply, account: caller, bytes: 0, moved: 0, stillFor: 0 };
    this.#holds.add(hold);
    whenOver(reply, () => this.#close(hold));
    return (bytes) => {
      if (!this.#holds.has(hold)) return true;
      this.#set(hold, 0);
      hold.account = bytes > this.modestBytes ? caller : `${caller} modest`;
      const hasRoom = this.#hasRoom(hold, bytes) || this.#makeRoom(hold, bytes);
      if (hasRoom) this.#set(hold, bytes);
      return hasRoom;
    };
  }

  /** Notes which transfers have moved. One that waits for the service has not stalled. */
  watch(): void {
    for (const hold of this.#holds) {
      const { complete, socket } = hold.reply.request.raw;
      const moved = socket.bytesRead + sentBytes(socket);
      const waitsForCaller = !complete || socket.writableLength > 0;
      if (waitsForCaller && moved < hold.moved + MIN_PROGRESS_BYTES) hold.stillFor++;
      else Object.assign(hold, { moved, stillFor: 0 });
    }
  }

  #hasRoom({ account }: Hold, bytes: number): boolean {
    // Whatever has been computed can be fetched, one at a time.
    return this.#free === this.capacity || bytes <= shareLeft(this.#accounts.of(account), this.#free);
  }

  #makeRoom(claimant: Hold, bytes: number): boolean {
    for (const hold of this.#holds) {
      if (hold === claimant || hold.bytes === 0 || hold.stillFor < STALLED_WATCHES) continue;
      this.#close(hold);
      hold.reply.request.raw.socket.destroy();
      if (this.#hasRoom(claimant, bytes)) return true;
    }
    return false;
  }

  #set(hold: Hold, bytes: number): void {
    this.#accounts.add(hold.account, bytes - hold.bytes);
    this.#free -= bytes - hold.bytes;
    hold.bytes = bytes;
  }

  #close(hold: Hold): void {
    this.#set(hold, 0);
    this.#holds.delete(hold);
  }
}

/** Of a large write, only the socket's handle knows how much is left. Without one, a download seems to be moving. */
function sentBytes(socket: Socket): number {
  return socket.bytesWritten - Reflect.get(socket, '_handle')?.writeQueueSize;
}

const noRoom = (): Error => refusal('queue-full', 'Too many large requests are under way. Try again shortly.');

/** Bounds the memory of large bodies and answers, from their first byte to their last, and shares it between callers. */
export function boundHeldBodies(scope: FastifyInstance, maxBodyBytes: number, transitBytes: number): void {
  // Half for each direction, but never too little for one body of the largest size.
  const forOneCaller = Math.max(maxBodyBytes, Math.min(LARGEST_BODIES_HELD * maxBodyBytes, transitBytes / 2));
  const bodies = new Budget(Math.ceil(forOneCaller * (1 + 1 / HELD_PER_FREE)), MODEST_SHARE * maxBodyBytes);
  const answers = new Budget(Math.ceil(transitBytes / 2), MODEST_SHARE * maxBodyBytes);
  const watcher = setInterval(() => [bodies, answers].map((budget) => budget.watch()), WATCH_MS).unref();
  scope.addHook('onClose', async () => clearInterval(watcher));

  scope.addHook('preParsing', ({ headers }, reply, payload, done) => {
    const mayBeLarge = headers['transfer-encoding'] || Number(headers['content-length']) > SMALL_BODY_BYTES;
    if (!mayBeLarge || reply.raw.destroyed) return done(null, payload);
    const hold = bodies.open(reply);
    let bytes = 0;
    const meter = new Transform({
      transform: (chunk: Buffer, _encoding, next) => {
        bytes += chunk.length;
        next(bytes <= SMALL_BODY_BYTES || hold(bytes) ? null : noRoom(), chunk);
      },
    });
    // Fastify stops listening once it has refused the body for another reason.
    meter.on('error', () => {});
    whenOver(reply, () => meter.destroy());
    done(null, payload.pipe(meter));
  });

  scope.decorateReply('holder', function () {
    const hold = answers.open(this);
    return (bytes: number): void => {
      if (bytes > SMALL_ANSWER_BYTES && !hold(bytes)) throw noRoom();
    };
  });
  scope.addHook('onSend', (_request, reply, payload, done) => {
    const bytes = payload instanceof Uint8Array ? payload.length : 0;
    if (bytes <= SMALL_ANSWER_BYTES || answers.open(reply)(bytes)) done(null, payload);
    else done(noRoom());
  });
}
