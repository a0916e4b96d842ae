import type { Resolver } from './link/resolver.js';
import type { Lowering } from './parse/builder.js';
import type { Expr, Outline, Scope } from './parse/outline.js';

/** A library function that is given a variable's name. */
export interface Accessor {
  /** Matched against the dotted path from the import, with `()` for each call: `environ.Env().int`. */
  path: RegExp;
  /** Default: `read`. A `test` copes with a missing value. */
  mode?: 'read' | 'test' | 'write';
  /** The position of the default value, where it can be given without a name. */
  defaultAt?: number;
  /** The position from which every argument is a name. Default: the first argument alone. */
  namesFrom?: number;
  /** It also serves other settings, so only UPPER_SNAKE_CASE names are variables. */
  conventionalOnly?: boolean;
}

/** A variable that a schema, a settings class or a tag declares. */
export interface Declaration {
  /** Any of these sets it. The first is the one to document. */
  names: string[];
  start: number;
  scope: Scope;
  /** The default: an expression, or the literal's text. */
  fallback?: Expr | string | undefined;
  optional?: boolean | undefined;
  description?: string | undefined;
}

/** Finds the declarations in all the parsed files of one language. */
export type SchemaReader = (outlines: readonly Outline[], resolver: Resolver) => Declaration[];

export interface Language {
  name: string;
  /** The grammar for each file ending. */
  grammars: Record<string, string>;
  /** A grammar that reads most of those files alike. Trying it first spares loading the others. */
  usualGrammar?: string;
  /** Text without which a file cannot touch the environment by itself. Such files are not parsed. */
  trigger: RegExp;
  /** Matches the line that defines `NAME` for other files. Git must understand it too. */
  definition: string;
  /** For templates: the text with all but the code blanked out, and every position kept. */
  extractCode?(path: string, text: string): string;
  /** The same, keeping only what a file's direct reads and literal calls of `wrappers` need. Nothing where it does more. */
  excerpt?(path: string, text: string, wrappers: readonly string[]): string | undefined;
  lowerings: Map<string, Lowering>;

  /** The paths of the objects that hold the environment. */
  environment?: RegExp;
  /** Entries of such an object that are not variables. In a computed name, `*` is the unknown part. */
  isBuiltIn?(path: string, key: string): boolean;
  accessors: readonly Accessor[];
  /** Library functions that map the whole environment onto settings. Their argument is a prefix. */
  binders?: RegExp;
  /** Names of arguments and entries whose value names a variable, such as `envvar=`. */
  keyLabels?: RegExp;
  schemas?: SchemaReader;
  /** Marks the files that may give another file's fields a prefix. Git must understand it too. */
  schemaRoots?: RegExp;
  /** Marks the files whose fields may be given one. */
  schemaParts?: RegExp;

  /** Other files see only what a file exports. */
  hasExports?: boolean;
  /** `env.KEY` is a read. */
  hasDotAccess?: boolean;
  /** Assigning to a name makes it local. */
  assignmentDeclares?: boolean;
  /** Methods see their class's members by bare name. */
  hasImplicitSelf?: boolean;
  /** A module's member may be another module. */
  hasNestedModules?: boolean;
  /** Where a name that is neither local nor imported may be defined. */
  sharesNames?: 'folder' | 'project';
}
