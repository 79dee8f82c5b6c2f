import { type Path, type Reader, spelling } from './reader.ts';

interface Frame {
  isList: boolean;
  onPath: boolean;
  count: number;
  key: string;
}

/** Where the value at `path` starts, or else the nearest value around it. Reads the text again: for errors only. */
export function offsetOf(parse: (reader: Reader) => void, path: Path): number | undefined {
  const frames: Frame[] = [];
  let found: { offset: number; depth: number; exact: boolean } | undefined;

  /** Whether the value that starts here lies on the path. */
  function visit(offset: number, text: string | null = null): boolean {
    const frame = frames.at(-1);
    if (!frame) return true;
    const depth = frames.length;
    if (!frame.onPath || depth > path.length) return false;
    const index = frame.count++;
    if (!frame.isList && index % 2 === 0) {
      frame.key = text ?? '';
      return false;
    }
    const step = path[depth - 1];
    const exact = step === (frame.isList ? index : frame.key);
    if (!exact && (frame.isList || spelling(frame.key) !== spelling(String(step)))) return false;
    if (!found || depth > found.depth || (depth === found.depth && exact && !found.exact)) {
      found = { offset, depth, exact };
    }
    return true;
  }

  parse({
    open: (kind, offset) => frames.push({ isList: kind === 'list', onPath: visit(offset), count: 0, key: '' }),
    close: () => frames.pop(),
    scalar: (text, offset) => visit(offset, text),
    alias: (_anchor, offset) => visit(offset),
  });
  return found?.offset;
}

/** `line:column`, each counted from 1. */
export function lineAndColumn(text: string, offset: number): string {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let lineStart = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) [line, lineStart] = [line + 1, lineEnd.lastIndex];
  return `${line}:${offset - lineStart + 1}`;
}
