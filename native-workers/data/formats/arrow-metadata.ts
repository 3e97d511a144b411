// Checks the FlatBuffers of an Arrow file before the library follows them. It trusts every length, so one damaged byte
// can send it round in a circle, or make it fill the memory.
import { requireNesting, requireTableSize } from '../../../src-shared/limits.ts';
import { damaged } from '../faults.ts';

/** By the number of a table's field: the table that it points to, or a vector of tables or of items of so many bytes. */
interface Shape {
  readonly [field: number]: { readonly table: Shape } | { readonly each: Shape | number };
}

const TEXT = { each: 1 };
const PAIRS = { each: { 0: TEXT, 1: TEXT } };
const FIELD: Shape = {
  0: TEXT,
  get 5() {
    return { each: FIELD };
  },
  6: PAIRS,
};
const SCHEMA: Shape = { 1: { each: FIELD }, 2: PAIRS };
const NODE_BYTES = 16;
const BATCH: Shape = { 1: { each: NODE_BYTES }, 2: { each: 16 }, 4: { each: 8 } };
const BLOCK_BYTES = 24;
const FOOTER: Shape = { 1: { table: SCHEMA }, 2: { each: BLOCK_BYTES }, 3: { each: BLOCK_BYTES }, 4: PAIRS };
/** By the type of the message. */
const HEADERS: Readonly<Record<number, Shape>> = { 1: SCHEMA, 2: { 1: { table: BATCH } }, 3: BATCH };
const UNION = 14;
const TRAILER_BYTES = 10;

/** Reading outside the bytes throws. */
class FlatBuffer {
  readonly #bytes: Buffer;
  readonly #name: string;
  /** Pointers may be shared, so their number is bounded too. */
  #visits = 0;

  constructor(bytes: Buffer, name: string) {
    this.#bytes = bytes;
    this.#name = name;
  }

  follow(at: number): number {
    return at + this.#bytes.readUInt32LE(at);
  }

  /** Where the field's value is; 0 if it is absent. */
  find(table: number, field: number): number {
    const offsets = table - this.#bytes.readInt32LE(table);
    const slot = 4 + 2 * field;
    const offset = slot < this.#bytes.readUInt16LE(offsets) ? this.#bytes.readUInt16LE(offsets + slot) : 0;
    return offset && table + offset;
  }

  /** Where each item of a vector is. */
  *items(table: number, field: number, size: number): Generator<number> {
    const pointer = this.find(table, field);
    if (!pointer) return;
    const start = this.follow(pointer) + 4;
    const end = start + size * this.#bytes.readUInt32LE(start - 4);
    if (end > this.#bytes.length) throw damaged(this.#name);
    for (let at = start; at < end; at += size) yield at;
  }

  check(table: number, shape: Shape, depth = 0): void {
    requireNesting(this.#name, depth);
    if (++this.#visits > this.#bytes.length) throw damaged(this.#name);
    const isUnion = shape === FIELD && this.#bytes[this.find(table, 2)] === UNION;
    for (const [key, holds] of Object.entries(
      isUnion ? { ...shape, 3: { table: { 1: { each: 4 } } } } : shape,
    )) {
      const field = Number(key);
      if ('table' in holds) {
        const pointer = this.find(table, field);
        if (pointer) this.check(this.follow(pointer), holds.table, depth + 1);
      } else if (typeof holds.each === 'number') this.items(table, field, holds.each).next();
      else for (const at of this.items(table, field, 4)) this.check(this.follow(at), holds.each, depth + 1);
    }
    if (shape === BATCH) this.#checkCounts(table);
  }

  /** Of each field's rows, and of the buffers of each field of views. */
  #checkCounts(batch: number): void {
    const countAt = (at: number): number => Number(this.#bytes.readBigUInt64LE(at));
    for (const at of this.items(batch, 1, NODE_BYTES)) requireTableSize(this.#name, countAt(at), 1);
    for (const at of this.items(batch, 4, 8)) if (countAt(at) > this.#bytes.length) throw damaged(this.#name);
  }
}

/** Gives the place after the message, or undefined at the mark that ends a stream. */
function checkMessage(bytes: Buffer, at: number, name: string): number | undefined {
  const start = at + (bytes.readInt32LE(at) === -1 ? 8 : 4);
  const end = start + bytes.readUInt32LE(start - 4);
  if (end === start) return undefined;
  const head = bytes.subarray(start, end);
  const buffer = new FlatBuffer(head, name);
  const message = buffer.follow(0);
  buffer.check(message, { 2: { table: HEADERS[head[buffer.find(message, 1)]] ?? {} }, 4: PAIRS });
  const body = buffer.find(message, 3);
  const next = end + (body && Number(head.readBigUInt64LE(body)));
  if (next > bytes.length) throw damaged(name);
  return next;
}

export function checkArrowStream(bytes: Buffer, name: string): void {
  let at: number | undefined = 0;
  while (at !== undefined && at < bytes.length) at = checkMessage(bytes, at, name);
}

export function checkArrowFile(bytes: Buffer, name: string): void {
  const end = bytes.length - TRAILER_BYTES;
  const size = bytes.readUInt32LE(end);
  if (size > end) throw damaged(name);
  const tail = bytes.subarray(end - size, end);
  const buffer = new FlatBuffer(tail, name);
  const footer = buffer.follow(0);
  buffer.check(footer, FOOTER);
  for (const field of [2, 3]) {
    for (const block of buffer.items(footer, field, BLOCK_BYTES)) {
      checkMessage(bytes, Number(tail.readBigUInt64LE(block)), name);
    }
  }
}
