import type { CliCommand } from '../command.js';

export const REVIEW_COMMANDS: readonly CliCommand[] = [];
