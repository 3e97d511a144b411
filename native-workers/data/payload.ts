import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Payload } from '../../src-shared/jobs.ts';

const LARGEST_MESSAGE = 1 << 20;

/** A job has one batch out at a time, so one file in its scratch folder is enough. */
export function toPayload(value: unknown, scratch: string): Payload {
  const bytes = serialize(value);
  if (bytes.length <= LARGEST_MESSAGE) return { bytes };
  const path = join(scratch, `batch-${process.pid}`);
  writeFileSync(path, bytes);
  return { path };
}

export function fromPayload(payload: Payload): unknown {
  return deserialize('bytes' in payload ? payload.bytes : readFileSync(payload.path));
}
