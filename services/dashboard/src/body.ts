import type { IncomingMessage } from 'node:http';
import { type Document, InputError, markedEncoding, textDocument } from '@faircell/model';
import { Refusal } from './refusal.ts';

const MOST_BODY_BYTES = 256 * 1024;

/** A request's JSON or YAML, whatever type it claims: curl calls everything a form. */
export async function readBody(request: IncomingMessage): Promise<Document | undefined> {
  const bytes = await readBytes(request);
  let text: string;
  try {
    text = new TextDecoder(markedEncoding(bytes), { fatal: true }).decode(bytes).replace(/^\ufeff+/, '');
  } catch {
    throw new InputError('body: not UTF-8: save the file as UTF-8');
  }
  return text.trim() === '' ? undefined : textDocument(text, 'body');
}

function readBytes(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const refuse = (): void => reject(new Refusal(413, `the body is larger than ${MOST_BODY_BYTES / 1024} KiB`));
    if (Number(request.headers['content-length']) > MOST_BODY_BYTES) refuse();
    // The rest of a refused body is read and dropped: a sender that is cut off never sees why.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MOST_BODY_BYTES) refuse();
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Refusal(400, 'the body was cut short')));
  });
}
