/** The user's file or flag is wrong. The message names the file, the place and the cause. Exit code 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The machine, the network or the disk let us down. Exit code 3. */
export class EnvironmentError extends Error {
  override readonly name = 'EnvironmentError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const TOO_LARGE = 'it is larger than the 536 MB that Node can hold as one text';

const SYSTEM_CAUSES = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EEXIST', 'a file of that name is in the way'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EROFS', 'the file system is read-only'],
  ['ERR_STRING_TOO_LONG', TOO_LARGE],
  ['ERR_FS_FILE_TOO_LARGE', TOO_LARGE],
]);

/** A system error in plain words. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES.get((error as NodeJS.ErrnoException | undefined)?.code ?? '') ?? messageOf(error);
}
