// A request's normal form is JSON with sorted keys and one spelling for each number, so that equal requests give equal
// bytes. Jobs are stored in it, so whatever it has ever written must stay readable.

/** Long lists of numbers are written as `{"$doubles": base64}`, little-endian: digits are slow to print and parse. */
const PACKED = '$doubles';
const MIN_PACKED_LENGTH = 1000;

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export function toNormalForm(request: unknown): Uint8Array {
  return encoder.encode(write(request));
}

export function fromNormalForm(bytes: Uint8Array): unknown {
  return unpackAll(JSON.parse(decoder.decode(bytes)));
}

function write(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) {
    if (value.some((entry) => typeof entry !== 'number')) return `[${value.map(write).join(',')}]`;
    return value.length < MIN_PACKED_LENGTH ? JSON.stringify(value) : `{"${PACKED}":"${pack(value)}"}`;
  }
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, field]) => `${JSON.stringify(key)}:${write(field)}`);
  return `{${fields.join(',')}}`;
}

function pack(numbers: readonly number[]): string {
  const view = new DataView(new ArrayBuffer(8 * numbers.length));
  // Adding 0 turns -0 into 0, as JSON does.
  for (let index = 0; index < numbers.length; index++) view.setFloat64(8 * index, numbers[index] + 0, true);
  return Buffer.from(view.buffer).toString('base64');
}

function unpack(base64: string): number[] {
  const bytes = Buffer.from(base64, 'base64');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const numbers: number[] = [];
  for (let offset = 0; offset < bytes.length; offset += 8) numbers.push(view.getFloat64(offset, true));
  return numbers;
}

function unpackAll(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(unpackAll);
  if (PACKED in value) return unpack(value[PACKED] as string);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, unpackAll(field)]));
}
