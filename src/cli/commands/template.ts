import type { CliCommand } from '../command.js';

export const TEMPLATE_COMMANDS: readonly CliCommand[] = [];
