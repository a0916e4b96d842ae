import type { CliCommand } from './command.js';
import { CODE_COMMANDS } from './commands/code.js';
import { ENV_FILE_COMMANDS } from './commands/env-file.js';
import { REVIEW_COMMANDS } from './commands/review.js';
import { SETUP_COMMANDS } from './commands/setup.js';
import { TEMPLATE_COMMANDS } from './commands/template.js';

export const COMMAND_GROUPS: readonly { title: string; commands: readonly CliCommand[] }[] = [
  { title: 'Set up', commands: SETUP_COMMANDS },
  { title: 'Keep env files in step', commands: ENV_FILE_COMMANDS },
  { title: 'Look at the code', commands: CODE_COMMANDS },
  { title: 'Work on the template', commands: TEMPLATE_COMMANDS },
  { title: 'Review and tidy', commands: REVIEW_COMMANDS },
];
