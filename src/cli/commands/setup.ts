import type { CliCommand } from '../command.js';

export const SETUP_COMMANDS: readonly CliCommand[] = [];
