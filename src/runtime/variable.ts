/** The part of Standard Schema (zod, Valibot, ArkType and others) that envsync uses. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}

export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string }[] };

type NumberName = 'int' | 'number' | 'port' | 'duration';
type TypeName =
  NumberName | 'string' | 'boolean' | 'url' | 'email' | 'ip' | 'json' | 'base64' | 'uuid' | 'path' | 'array';

/** A type as a template spells it: `port`, `int(min=1)`, `enum(a, b)`, `array(url)`. */
export type TypeText = TypeName | `${TypeName | 'enum'}(${string})`;

/** Whether a variable may be absent. It is required unless one of these says otherwise. */
export interface Presence {
  required?: boolean;
  optional?: boolean;
  /** A value of the type, or text to convert to one. */
  default?: unknown;
}

export interface VariableOptions extends Presence {
  description?: string;
  /** Default: judged by the name and the value. */
  sensitive?: boolean;
  type?: TypeText;
  /** Runs after `type`. It is also asked about an absent value, so its own default counts. */
  schema?: StandardSchema;
  /** For each named profile, what replaces `required`, `optional` and `default`. */
  profiles?: Readonly<Record<string, Presence>>;
}

type Trim<Text> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trim<Rest> : Text;
type Choices<List> = List extends `${string}${'"' | "'" | '`'}${string}`
  ? string
  : List extends `${infer First},${infer Rest}`
    ? Trim<First> | Choices<Rest>
    : Trim<List>;
type ItemOf<Args> = Args extends `enum(${infer List})${string}`
  ? Choices<List>
  : Args extends `${infer Name}(${string}`
    ? ValueOfType<Name>
    : ValueOfType<Args extends `${infer First},${string}` ? Trim<First> : Args>;

type ValueOfType<Text> = Text extends `enum(${infer List})`
  ? Choices<List>
  : Text extends `array(${infer Args})`
    ? readonly ItemOf<Trim<Args>>[]
    : Text extends NumberName | `${NumberName}(${string}`
      ? number
      : Text extends 'boolean'
        ? boolean
        : Text extends 'json'
          ? unknown
          : Text extends 'array'
            ? readonly string[]
            : string;

type Converted<Options> = Options extends { schema: { '~standard': { types?: infer Types } } }
  ? NonNullable<Types> extends { output: infer Output }
    ? Output
    : unknown
  : Options extends { type: infer Text }
    ? ValueOfType<Text>
    : string;

type AbsentWith<Options> = Options extends { default: NonNullable<unknown> }
  ? never
  : Options extends { optional: true } | { required: false } | { default: unknown }
    ? undefined
    : never;
type Absent<Options> =
  AbsentWith<Options> | (Options extends { profiles: infer Each } ? AbsentWith<Each[keyof Each]> : never);

/** The type of a declared variable's value. */
export type ValueOf<Declared> =
  Declared extends Variable<infer Value, infer Missing>
    ? Value | Missing
    : Converted<Declared> | Absent<Declared>;

export type Step =
  { check(value: never): boolean | string; message: string | undefined } | { convert(value: never): unknown };

/** A variable with steps of its own. They run in order, and not for a value that is absent. */
export class Variable<Value = unknown, Missing = never> {
  readonly options: VariableOptions;
  readonly steps: readonly Step[];
  /** Never set: it carries the types. */
  declare readonly types?: [Value, Missing];

  constructor(options: VariableOptions, steps: readonly Step[]) {
    this.options = options;
    this.steps = steps;
  }

  /** `check` gives true for a good value; else false, or what is wrong. */
  validate(check: (value: Value) => boolean | string, message?: string): Variable<Value, Missing> {
    return new Variable(this.options, [...this.steps, { check, message }]);
  }

  /** Replaces the value. If `convert` throws, the value is invalid. */
  transform<Next>(convert: (value: Value) => Next): Variable<Next, Missing> {
    return new Variable(this.options, [...this.steps, { convert }]);
  }
}

/** Starts a variable that has validators or transforms. */
export function variable<const Options extends VariableOptions>(
  options: Options = {} as Options,
): Variable<
  Exclude<Converted<Options>, undefined>,
  Absent<Options> | Extract<Converted<Options>, undefined>
> {
  return new Variable(options, []);
}
