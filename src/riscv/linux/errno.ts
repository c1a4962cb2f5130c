/** Linux's numbers, whatever the host's are. */
const NUMBERS = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EIO: 5,
  EBADF: 9,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EBUSY: 16,
  EEXIST: 17,
  EXDEV: 18,
  ENODEV: 19,
  ENOTDIR: 20,
  EISDIR: 21,
  EINVAL: 22,
  EMFILE: 24,
  ENOTTY: 25,
  EFBIG: 27,
  ENOSPC: 28,
  ESPIPE: 29,
  EROFS: 30,
  ERANGE: 34,
  ENAMETOOLONG: 36,
  ENOSYS: 38,
  ENOTEMPTY: 39,
  ELOOP: 40,
  ETIMEDOUT: 110,
  EDQUOT: 122,
};

export type ErrorCode = keyof typeof NUMBERS;

/** What a system call returns when it fails. */
export const failure = (code: ErrorCode): number => -NUMBERS[code];

/** Ends the system call, as a failure of one of Node's file functions does. */
export function fail(code: ErrorCode): never {
  throw Object.assign(new Error(code), { code, syscall: 'guest' });
}

/** The result of a call that `error` ended. Any other kind of error is thrown on. */
export function failureOf(error: unknown): number {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  return failure(code in NUMBERS ? (code as ErrorCode) : 'EIO');
}

/** A call that the emulator cannot carry out, and has no honest way to fail. The message gives cause and fix. */
export class UnsupportedCall extends Error {}
