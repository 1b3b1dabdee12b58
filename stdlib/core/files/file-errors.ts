import type { Stats } from "node:fs";
import { constants } from "node:os";

const CAUSES: Record<string, string> = {
  EACCES: "the system denies access",
  EPERM: "the system denies access",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
  EISDIR: "it is a folder",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EIO: "the disk reports an input/output error",
  EMFILE: "this process has too many files open",
  ENFILE: "the system has too many files open",
  EBUSY: "it is in use, or is a mount point",
  ETXTBSY: "it is a program that is running",
  EINVAL: "the file system does not take such a name or request",
  EILSEQ: "the file system does not take the characters of its name",
  ENXIO: "it is not a regular file",
  ENODEV: "its device is gone",
  ESTALE: "it is gone from the network drive",
  ENOMEM: "the system is out of memory",
};

/** Why a call to the system failed, as the end of a sentence. It shows no path. */
export function causeOf(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return message;
  // Node gives some errors, EDQUOT among them, only by their number.
  const name = Object.entries(constants.errno).find(([, number]) => -number === errno)?.[0] ?? code;
  return CAUSES[code] ?? CAUSES[name] ?? `the system reports ${name}`;
}

/** Node's messages show the resolved path, which tells a script about the host. These show the path as given. */
export function explained<T>(access: "read" | "write", path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const missing = access === "read" ? "there is no such file" : "its folder does not exist";
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new Error(`Cannot ${access} "${path}": ${isMissing ? missing : causeOf(error)}`);
  }
}

/** The superuser may write to any file, but one without a write bit is not meant to change. */
export function checkWritable(stats: Stats): void {
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if ((stats.mode & 0o222) === 0) throw new Error("it is read-only");
}
