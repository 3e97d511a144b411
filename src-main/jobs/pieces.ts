// A message is received in one go, which for 100 MB keeps the host busy for a second. So a chore's large output is
// fetched from its process in pieces.
import type { Chore } from '../project/chores.ts';

export const PIECE_BYTES = 2 ** 21;

/** Stands for an output whose bytes the process still holds: by themselves, or as `bytes` beside the `rest`. */
export interface HeldOutput {
  readonly heldBytes: number;
  readonly rest?: object;
}

export type FileRequest = Chore | { readonly pieceAt: number };

let held: Uint8Array | undefined;

/** The output itself, if it is small. */
export function hold(output: unknown): unknown {
  const { bytes, ...rest } =
    output instanceof Uint8Array ? { bytes: output } : (Object(output) as { bytes?: unknown });
  if (!(bytes instanceof Uint8Array) || bytes.length <= PIECE_BYTES) return output;
  held = bytes;
  return { heldBytes: bytes.length, rest: output === bytes ? undefined : rest } satisfies HeldOutput;
}

export function takePiece(at: number): Uint8Array {
  if (!held) throw new Error('No output is held');
  const piece = held.subarray(at, at + PIECE_BYTES);
  if (at + PIECE_BYTES >= held.length) held = undefined;
  return piece;
}
