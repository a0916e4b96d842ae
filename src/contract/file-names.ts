/** Templates for `.env`, in the order in which one wins over the others in its folder. */
export const TEMPLATE_NAMES: readonly string[] = [
  '.env.example',
  '.env.sample',
  '.env.template',
  '.env.dist',
  'env.example',
  'env.sample',
  'example.env',
  'sample.env',
  '.example.env',
  '.sample.env',
];

const NAMED_TEMPLATE = /^(\.env\..+)\.(?:example|sample|template)$/;
const REFERENCE = /^\.env\.(?:example|sample|template|dist)[.-]./;
const DOTENV_NAME = /^\.env(?:$|[._ -])|\.env$|^env\.(?:example|sample|local)$/;
const TEMPLATE_WORD = /(?:^|[._-])(?:example|sample|template|dist|tpl|tmpl|schema|defaults?)(?:$|[._-])/i;
// `.env.ts` is source, and `.env.gpg` is not dotenv text.
const OTHER_FORMAT =
  /\.(?:[cm]?[jt]sx?|json|ya?ml|toml|md|php|py|rb|sh|vault|gpg|age|enc|encrypted|png|sw[op])$/;
const LEFTOVER = /(?:~| copy(?: \d+)?|[._](?:bak|backup|orig|rej|old|save))$/;

/** The env file that a template such as `.env.test.example` stands for. */
export function envNameOfNamedTemplate(name: string): string | undefined {
  return NAMED_TEMPLATE.exec(name)?.[1];
}

/** A longer list beside a template, such as `.env.example.complete`. */
export function isReferenceName(name: string): boolean {
  return REFERENCE.test(name) && isTemplateName(name) && !LEFTOVER.test(name);
}

/** Any dotenv file that is meant to be committed as documentation. */
export function isTemplateName(name: string): boolean {
  return isDotenvName(name) && TEMPLATE_WORD.test(name) && !name.endsWith('.local');
}

/** Any dotenv file that holds real values: `.env`, `.env.production`, `docker.env`. */
export function isEnvFileName(name: string): boolean {
  return isDotenvName(name) && !isTemplateName(name);
}

/** The env files that are loaded together, weakest first. `modes` has ancestors first. */
export function layerNames(modes: readonly string[] = []): string[] {
  return [
    '.env',
    ...modes.map((mode) => `.env.${mode}`),
    '.env.local',
    ...modes.map((mode) => `.env.${mode}.local`),
  ];
}

/** Whether a loader takes a key from the first file rather than the second, where both set it. */
export function winsOver(name: string, other: string): boolean {
  const rank = (each: string): number =>
    each === '.env' ? 0 : each === '.env.local' ? 2 : each.endsWith('.local') ? 3 : 1;
  return (
    name.startsWith('.env') && other.startsWith('.env') && !LEFTOVER.test(other) && rank(name) > rank(other)
  );
}

/** A template or an env file. */
export function isDotenvName(name: string): boolean {
  return DOTENV_NAME.test(name) && !OTHER_FORMAT.test(name);
}

/** A copy that an editor, a merge or a careful person left behind, and that no loader reads. */
export function isLeftoverName(name: string): boolean {
  return LEFTOVER.test(name);
}
