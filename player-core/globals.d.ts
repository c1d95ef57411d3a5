/** The only global beyond ECMAScript that the core may use. Node, browsers and workers all have it. */
declare class TextDecoder {
  constructor(label?: string, options?: { fatal?: boolean });
  decode(input?: Uint8Array, options?: { stream?: boolean }): string;
}
