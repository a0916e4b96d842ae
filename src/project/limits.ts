const MEGABYTE = 1024 * 1024;

/** Env files, templates and settings larger than this are refused. */
export const MAX_FILE_BYTES = 5 * MEGABYTE;
/** Committed files larger than this are not searched for secrets. */
export const MAX_SEARCHED_BYTES = 50 * MEGABYTE;
