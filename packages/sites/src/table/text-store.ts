export interface TextStore {
  /** Gives the number of texts. */
  add(text: string): number;
  at(index: number): string;
}

/** Many short texts in one buffer. As strings, a workbook's million names take ten times the memory. */
export function newTextStore(): TextStore {
  let bytes = Buffer.alloc(1 << 16);
  const starts = [0];
  return {
    add(text) {
      const start = starts.at(-1)!;
      const end = start + Buffer.byteLength(text);
      if (end > bytes.length) bytes = Buffer.concat([bytes], Math.ceil(1.5 * end));
      bytes.write(text, start);
      return starts.push(end) - 1;
    },
    at: (index) =>
      index >= 0 && index < starts.length - 1 ? bytes.toString('utf8', starts[index], starts[index + 1]) : '',
  };
}
