export function binary(bytes: Uint8Array, type = 'application/octet-stream'): Response {
  return new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'Content-Type': type } });
}
