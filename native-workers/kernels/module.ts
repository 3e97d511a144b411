/** A byte address in a module's memory. */
export type Pointer = number;

const PAGE_BYTES = 65536;

/**
 * Memories start this large, which costs nothing until a page is used. The first growth of any detaches a buffer, after
 * which V8 checks for that at every access to a typed array, and most loops take two or three times as long. V8 counts
 * them towards its next full collection, so they are no larger.
 */
export const ROOMY_PAGES = { main: 160, workspace: 48, network: 64 } as const;

export function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0, end = text.length; i < end; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(decode(base64));
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
}
