/** The exit statuses, which scripts rely on. */
export const EXIT = {
  success: 0,
  rejected: 1,
  fault: 2,
  limit: 3,
  usage: 64,
  internal: 70,
  /** As a shell reports death by SIGINT and by SIGPIPE. */
  interrupted: 130,
  closedPipe: 141,
} as const;
