import type { EnvDocument } from '../dotenv/document.js';
import { findBreakingProblem } from '../dotenv/problems.js';
import { EnvsyncError } from '../errors.js';
import { readNamedFile, readTemplate } from '../project/dotenv-file.js';
import type { Pair } from '../project/pairs.js';
import type { Project } from '../project/project.js';

export function soundTemplate(project: Project, pair: Pair): EnvDocument {
  const file = (pair.named.template ? readNamedFile : readTemplate)(project, pair.template);
  if (!file) throw new EnvsyncError(`${project.display(pair.template)} does not exist`);
  const problem = findBreakingProblem(file.document);
  if (problem)
    throw new EnvsyncError(
      `${project.display(pair.template)}:${problem.line}: ${problem.message}`,
      problem.hint,
    );
  return file.document;
}
