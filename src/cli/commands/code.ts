import type { CliCommand } from '../command.js';

export const CODE_COMMANDS: readonly CliCommand[] = [];
