import { type AuditFacts, type Spot, settingsIn } from './facts.js';

/** A key of one pair, at the best place to speak of its name: the template, else the code, else an env file. */
export interface Name extends Spot {
  key: string;
  /** The template of its pair, or nothing. */
  pair: string;
  isDocumented: boolean;
}

export function namesInUse({ templates, uses, envFiles }: AuditFacts): Name[] {
  const documented = templates.flatMap(({ path: file, contract }) =>
    [...contract.keys.values()].map(({ key, line }) => ({ key, file, line, pair: file, isDocumented: true })),
  );
  const anywhere = new Set(documented.map(({ key }) => key));
  const others = [
    ...uses.map(({ reads: [spot], template }) => ({ spot, template })),
    ...envFiles.flatMap((file) => settingsIn(file).map((spot) => ({ spot, template: file.template }))),
  ]
    .filter(({ spot }) => !anywhere.has(spot.key))
    .map(({ spot: { key, file, line }, template }) => ({
      key,
      file,
      line,
      pair: template?.path ?? '',
      isDocumented: false,
    }));
  const seen = new Set<string>();
  return [...documented, ...others].filter(({ key, pair }) => {
    const identity = `${key}\0${pair}`;
    return !seen.has(identity) && seen.add(identity);
  });
}
