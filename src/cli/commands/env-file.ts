import type { CliCommand } from '../command.js';

export const ENV_FILE_COMMANDS: readonly CliCommand[] = [];
