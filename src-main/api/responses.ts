import { setImmediate as nextTurn } from 'node:timers/promises';
import { WARNING_HEADER, type Written } from '../../src-shared/report.ts';
import { PIECE_BYTES } from '../jobs/pieces.ts';

/** A response would copy all of its bytes at once, and so would the shell that passes it on. */
function inPieces(bytes: Uint8Array): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    async pull(controller) {
      await nextTurn();
      controller.enqueue(bytes.subarray(at, (at += PIECE_BYTES)));
      if (at >= bytes.length) controller.close();
    },
  });
}

export function binary(bytes: Uint8Array, type = 'application/octet-stream'): Response {
  const body = bytes.length > PIECE_BYTES ? inPieces(bytes) : (bytes as Uint8Array<ArrayBuffer>);
  return new Response(body, { headers: { 'Content-Type': type } });
}

export function written({ bytes, warning }: Written, type?: string): Response {
  const response = binary(bytes, type);
  if (warning) response.headers.set(WARNING_HEADER, encodeURIComponent(warning.toWellFormed()));
  return response;
}
