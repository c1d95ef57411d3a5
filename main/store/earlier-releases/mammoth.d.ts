/** The steps of mammoth's `convertToHtml` after unzipping. Its public function takes only a whole archive in a browser. */

declare module 'mammoth/lib/docx/docx-reader.js' {
  export interface Result<Value> {
    readonly value: Value;
    readonly messages: readonly { readonly message: string }[];
  }
  const reader: {
    read(archive: {
      exists(path: string): boolean;
      read(path: string, encoding?: string): Promise<string>;
    }): Promise<Result<unknown>>;
  };
  export default reader;
}

declare module 'mammoth/lib/options-reader.js' {
  const reader: { readOptions(options: object): { readStyleMap(): string[] } };
  export default reader;
}

declare module 'mammoth/lib/style-reader.js' {
  const reader: { readStyle(line: string): { readonly value: unknown } };
  export default reader;
}

declare module 'mammoth/lib/document-to-html.js' {
  const converter: {
    DocumentConverter: new (
      options: object,
    ) => { convertToHtml(document: unknown): Promise<{ readonly value: string }> };
  };
  export default converter;
}

declare module 'mammoth/lib/images.js' {
  const images: {
    imgElement(
      attributesOf: (image: { readAsArrayBuffer(): Promise<string> }) => Promise<{ src: string }>,
    ): unknown;
  };
  export default images;
}
