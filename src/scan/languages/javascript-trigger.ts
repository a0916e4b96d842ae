// This pattern runs over every byte of a project. V8 tries each alternative at each place, and code is
// full of "e" and "c". So most alternatives start at a rare letter inside them and look back for the
// rest, which makes the search three times as quick.

const AT_V = [
  /(?<=(?:process|import\.meta|Bun|Deno|Netlify)(?: as \w+\))?\s{0,40}\??\.env)\b/,
  /(?<=ProcessEnv|loadEnv|cleanEnv|astro:env|@t3-oss\/env)/,
  /(?<=\(\{ env) \}/,
  /(?<=\.env)\(['"][A-Z]/,
  /(?<=\$env)\//,
  /(?<=env)(?:sync\/runtime|(?:-var|-schema|safe)['"])/,
  /(?<=std-env|ore\/[Ee]nv)['"]/,
  /(?<=conv)ict['"]/,
  /(?<=onfigServ)ice/,
];
const AT_F = [
  /(?<=Conf)ig\.(?:string|redacted|integer|number)\(/,
  /(?<=nconf)['"]/,
  /(?<=@nestjs\/conf)ig/,
  /(?<=prisma\/conf)ig['"]/,
  /(?<=cloudf)lare:workers['"]/,
];
const OTHERS = [/process(?<![\w-]process)[['"]/, /\} = (?:process|Bun|import\.meta)\b(?![.(])/, /\)\.parsed/];

function anyOf(patterns: readonly RegExp[]): string {
  return patterns.map(({ source }) => source).join('|');
}

export const JAVASCRIPT_TRIGGER = new RegExp(`v(?:${anyOf(AT_V)})|f(?:${anyOf(AT_F)})|${anyOf(OTHERS)}`);
