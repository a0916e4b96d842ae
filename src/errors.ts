/** An expected failure: the CLI prints the message and hint without a stack, and exits 2. */
export class EnvsyncError extends Error {
  override readonly name = 'EnvsyncError';
  /** What the user can do about it. */
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

/** Runs `work`, and hands an expected failure to `onFailure` so that the rest can go on. */
export async function attempt<Result>(
  work: () => Result | Promise<Result>,
  onFailure: (error: EnvsyncError) => void = () => {},
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof EnvsyncError)) throw error;
    onFailure(error);
    return undefined;
  }
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file size limit is reached',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a file is in the place of a folder',
  EEXIST: 'something else is in its place',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  EIO: 'the disk reported an error',
};

/** The code of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Why something failed, in plain words. */
export function describeCause(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}
