// Bytes as text, and compressed.

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** As base64 of zlib's format. */
export async function pack(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64(new Uint8Array(await new Response(packed).arrayBuffer()));
}

export function unpack(packed: string, maxBytes = Infinity): ReadableStream<Uint8Array> {
  let total = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      total += chunk.length;
      if (total > maxBytes) throw new RangeError("it unpacks to too much");
      output.enqueue(chunk);
    },
  });
  return new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
}
