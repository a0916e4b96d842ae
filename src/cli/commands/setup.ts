import type { CliCommand } from '../command.js';
import { HOOK_SETUP_COMMANDS } from './hook-setup.js';

export const SETUP_COMMANDS: readonly CliCommand[] = [...HOOK_SETUP_COMMANDS];
