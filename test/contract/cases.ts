// One table for the engine, the command line and the runtime, so that all three must agree.
// Each row: the type, what each valid text converts to, texts that are not valid, and the message for them.
export const TYPE_CASES = [
  ['string', { ' padded ': ' padded ', null: 'null' }, [], ''],
  ['string(minLength=3)', { abc: 'abc' }, ['zq', '😀😀'], 'expected at least 3 characters'],
  ['string(maxLength=2)', { '😀😀': '😀😀' }, ['zqz'], 'expected at most 2 characters'],
  ['string(startsWith=sk-)', { 'sk-1': 'sk-1' }, ['pk-1', 'SK-1'], 'expected a value that starts with sk-'],
  ['string(endsWith=", )")', { 'a, )': 'a, )' }, ['zq'], 'expected a value that ends with , )'],
  [
    'string(matches=/^[a,)]{2,3}$/i)',
    { 'A,)': 'A,)' },
    ['aaaa'],
    'expected a value that matches /^[a,)]{2,3}$/i',
  ],
  [
    'string(matches="^\\d+(px|em)$")',
    { '12px': '12px' },
    ['12pt'],
    'expected a value that matches /^\\d+(px|em)$/',
  ],
  [
    'int',
    { '-5': -5, '+7': 7, '007': 7, '12  ': 12 },
    ['1.5', '1e3', '0x10', '1,000', '1_000', '12abc', '９', '9007199254740993'],
    'expected a whole number',
  ],
  ['int(min=1, max=10)', { 1: 1, 10: 10 }, ['-3', '11'], 'expected a whole number from 1 to 10'],
  [
    'number',
    { '.5': 0.5, '1e3': 1000, '-2.50 ': -2.5 },
    ['1,5', 'NaN', 'Infinity', '1e999', '0x10', '.'],
    'expected a number',
  ],
  ['number(max=0.5)', { 0.5: 0.5 }, ['0.51'], 'expected a number of at most 0.5'],
  ['number(min=0)', { 0: 0 }, ['-0.1'], 'expected a number of at least 0'],
  [
    'boolean',
    { TRUE: true, yes: true, On: true, 1: true, 'False ': false, NO: false, off: false, 0: false },
    ['maybe', '2', 'ture'],
    'expected a boolean (true or false)',
  ],
  [
    'port',
    { 1: 1, 65535: 65535, '8080 ': 8080 },
    ['0', '65536', '-80', '80.0', ':80', 'http'],
    'expected a port (1-65535)',
  ],
  ['port(min=1024)', { 1024: 1024 }, ['80'], 'expected a port (1024-65535)'],
  [
    'url',
    same(
      'https://example.com/a?b=c#d',
      'HTTP://[::1]:80',
      'postgres://u:p%40@db:5432/x',
      'postgresql+asyncpg://u@/x?host=/run',
      'mongodb://a:1,b:2/x',
      'sqlite:///x.db',
      'sqlite://:memory:',
      'redis://:p@cache',
      'jdbc:sqlserver://db:1433;a=b',
    ),
    [
      'localhost:5432',
      'example.com',
      '//example.com',
      'http://',
      'http:/x',
      'https://a b',
      'http://x:99999',
      'redis://x:port',
      'mailto:a@example.com',
    ],
    'expected a URL (scheme://…)',
  ],
  [
    'url(startsWith=https://)',
    { 'https://a ': 'https://a' },
    ['http://a'],
    'expected a value that starts with https://',
  ],
  [
    'email',
    same('a.b+c@example.co.uk', "o'neil@example.com", 'root@localhost', 'é@exämple.com'),
    ['zq@', '@example.com', 'a@b', 'a@@example.com', 'a b@example.com', 'a..b@example.com', 'a@example..com'],
    'expected an email address',
  ],
  [
    'ip',
    same('192.0.2.1', '::1', '2001:DB8::1'),
    ['256.1.1.1', '1.2.3', 'localhost', '192.0.2.1:80'],
    'expected an IP address',
  ],
  ['ip(version=4)', same('0.0.0.0'), ['::1'], 'expected an IPv4 address'],
  ['ip(version=6)', same('::'), ['192.0.2.1'], 'expected an IPv6 address'],
  [
    'json',
    { '{"a":[1,{"b":2}]}': { a: [1, { b: 2 }] }, null: null, false: false, 0: 0 },
    ['{a:1}', '[1,]'],
    'expected JSON',
  ],
  [
    'enum(file, "a, b", 1)',
    { 'file ': 'file', 'a, b': 'a, b', 1: '1' },
    ['FILE', 'zq'],
    'expected one of file, a, b, 1',
  ],
  [
    'duration',
    { '500ms': 500, '1.1s': 1100, '1h30m': 5_400_000, '2 Days': 172_800_000, 250: 250 },
    ['5x', '-1s', 'hours', '1h7', '1:30'],
    'expected a duration (such as 500ms, 30s or 1h30m)',
  ],
  [
    'duration(min=1s)',
    { '1m': 60_000 },
    ['999ms'],
    'expected a duration of at least 1000ms (such as 500ms, 30s or 1h30m)',
  ],
  [
    'base64',
    same('aGk=', 'aGk', 'a+b/', 'a-b_'),
    ['aGk==', 'abcde', 'a b', 'a+b_', '===='],
    'expected base64',
  ],
  [
    'uuid',
    same('123E4567-e89b-12d3-a456-426614174000'),
    ['123e4567e89b12d3a456426614174000', 'zq'],
    'expected a UUID',
  ],
  ['path', same('./data', 'C:\\data', '~/a b'), ['a\nb'], 'expected a path'],
  ['path(absolute)', { '/srv/../data': '/data' }, [], ''],
  ['array', { 'a, b,': ['a', 'b'], '["a,b"]': ['a,b'] }, [], ''],
  ['array(port)', { '80, 443': [80, 443], '[80]': [80] }, ['80,http'], 'item 2: expected a port (1-65535)'],
  ['array(enum(a, b), separator=" ")', { 'a  b': ['a', 'b'] }, ['b,a'], 'item 1: expected one of a, b'],
  ['array(int, separator=;, unique)', { '1;2': [1, 2] }, ['1;01'], 'expected a list without repeats'],
  [
    'array(string(matches=^x), maxLength=2)',
    { 'x1,x2': ['x1', 'x2'] },
    ['x1,y'],
    'expected a value that matches /^x/',
  ],
  ['array(minLength=2)', { 'a,b': ['a', 'b'] }, ['zq,'], 'expected at least 2 items'],
];

const CACHE = '# @type=enum(file, redis, valkey)\nCACHE=\n# @requiredIf(CACHE, redis, valkey)\nURL=';
const S3 = 'S3=\n# @requiredIf(S3)\nBUCKET=';
const TLS = 'TLS=\n# @requiredIf(TLS, true)\nCERT=';
const UNLESS = 'DB=\n# @requiredUnless(DB, sqlite)\n# HOST=';
const MODES = '# @mode(preview, extends=staging)\n\n# @required=forEnv(production, staging)\nDSN=';
const DEBUG =
  '# @mode(qa, extends=production) @mode(demo, extends=production)\n\n# @type=boolean @equals(false, forEnv(production)) @equals(true, forEnv(qa))\nDEBUG=';

/** Each row: a template, an env file, a mode, and the problems as `severity rule KEY: message`. */
export const RULE_CASES = [
  ['A=\nB=\n# C=', 'B=', undefined, ['error missing A: missing', 'warning empty B: empty']],
  ['# @required\nA=', 'A="  "', undefined, ['error empty A: empty, but required']],
  ['# @optional @type=port\nA=\n# @optional\nB=', 'A=', undefined, []],
  ['# @type=port\n# A=1', 'A=x', undefined, ['error invalid A: expected a port (1-65535)']],
  ['# @required\n# A=1', '', undefined, []],
  ['# @deprecated="Use B"\nA=', 'A=1', undefined, ['warning invalid A: deprecated: Use B']],
  ['# @deprecated @required\nA=', '', undefined, []],
  ['# @defaultRequired=true\n\nA=\n# @optional\nB=', 'A=', undefined, ['error empty A: empty, but required']],
  ['# @defaultRequired=false\n\nA=\n# @required\nB=', '', undefined, ['error missing B: missing']],
  ['# @defaultRequired=infer\n\nA=1\nB=', 'A=', undefined, ['error empty A: empty, but required']],
  [CACHE, 'CACHE=file', undefined, []],
  [CACHE, 'CACHE=file\nURL=', undefined, []],
  [CACHE, 'CACHE=redis\nURL=x', undefined, []],
  [
    CACHE,
    'CACHE="valkey "',
    undefined,
    ['error missing URL: missing, but required when CACHE is redis or valkey'],
  ],
  [
    CACHE,
    'X=redis\nCACHE=${X}\nURL=',
    undefined,
    ['error empty URL: empty, but required when CACHE is redis or valkey'],
  ],
  [S3, 'S3=No', undefined, []],
  [S3, 'S3=eu', undefined, ['error missing BUCKET: missing, but required when S3 is set']],
  [`# @type=int\n${S3}`, 'S3=0', undefined, ['error missing BUCKET: missing, but required when S3 is set']],
  [TLS, 'TLS=0', undefined, []],
  [TLS, 'TLS=YES', undefined, ['error missing CERT: missing, but required when TLS is true']],
  [UNLESS, 'DB=sqlite', undefined, []],
  [UNLESS, 'DB=mysql', undefined, ['error missing HOST: missing, but required unless DB is sqlite']],
  [MODES, '', undefined, []],
  [MODES, '', 'test', []],
  [MODES, '', 'preview', ['error missing DSN: missing, but required in production or staging']],
  ['# @optional=forEnv(test)\nA=', '', 'test', []],
  ['# @optional=forEnv(test)\nA=', '', undefined, ['error missing A: missing, but required outside test']],
  [DEBUG, 'DEBUG=TRUE', undefined, []],
  [DEBUG, 'DEBUG=Off', 'production', []],
  [DEBUG, 'DEBUG=yes', 'qa', []],
  [DEBUG, 'DEBUG=yes', 'demo', ['error invalid DEBUG: must be false in production']],
  ['# @equals=v2\nA=', 'A=v1', undefined, ['error invalid A: must be v2']],
  ['# @type=port\nA=', 'A=${B}0\nB=${C:-${D}}\nD=8', undefined, []],
  ['# @type=port\nA=', "A='${B}'\nB=80", undefined, ['error invalid A: expected a port (1-65535)']],
  ['# @type=port\nA=\n# B=', 'A=${B}', undefined, ['error invalid A: refers to B, which is not set']],
  ['# @required\nA=', 'A=x${hunter}', undefined, ['error invalid A: refers to a variable that is not set']],
  ['A=', 'A=${level} $UNSET', undefined, []],
  [
    'A=\nB=',
    'A=${B}\nB=${A}',
    undefined,
    [
      'error invalid A: its references form a cycle through B',
      'error invalid B: its references form a cycle through A',
    ],
  ],
];

function same(...texts) {
  return Object.fromEntries(texts.map((text) => [text, text]));
}
