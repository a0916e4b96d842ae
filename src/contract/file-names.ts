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
const DOTENV_NAME = /^\.env(?:$|[.-])|\.env$|^env\.(?:example|sample)$/;
const TEMPLATE_WORD = /(?:^|[._-])(?:example|sample|template|dist|tpl|tmpl|schema|defaults?)(?:$|[._-])/i;
// `.env.ts` is source, and `.env.gpg` is not dotenv text.
const OTHER_FORMAT =
  /\.(?:[cm]?[jt]sx?|json|ya?ml|toml|md|php|py|rb|sh|vault|gpg|age|enc|encrypted|png|sw[op])$/;
const LEFTOVER = /(?:~|\.(?:bak|orig|rej|old))$/;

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
  return isDotenvName(name) && TEMPLATE_WORD.test(name);
}

/** Any dotenv file that holds real values: `.env`, `.env.production`, `docker.env`. */
export function isEnvFileName(name: string): boolean {
  return isDotenvName(name) && !TEMPLATE_WORD.test(name);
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

function isDotenvName(name: string): boolean {
  return DOTENV_NAME.test(name) && !OTHER_FORMAT.test(name);
}
