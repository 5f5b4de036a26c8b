const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your disk quota is used up",
  EFBIG: "it would be larger than the system allows",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its links go round in a circle",
  ERR_INVALID_ARG_VALUE: "that is not a possible name",
};

export function errorCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a call on the operating system failed, in plain words. */
export function causeOf(thrown: unknown): string {
  return CAUSES[errorCode(thrown) ?? ""] ?? (thrown instanceof Error ? thrown.message : String(thrown));
}
