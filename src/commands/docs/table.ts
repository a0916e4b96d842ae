import { markdownCode, markdownDocument, markdownTable, markdownText } from '../../text/markdown.js';
import type { Documentation } from './collect.js';
import type { DocumentedVariable } from './variable.js';

const COLUMNS = ['Variable', 'Description', 'Type', 'Default', 'Required', 'Sensitive'];

/** It has no headings, so that it fits under any heading of the file that it goes into. */
export function docsMarkdown({ templates, undocumented }: Documentation): string {
  const filled = templates.filter(({ variables }) => variables.length > 0);
  const blocks = filled.flatMap(({ template, variables }) => [
    ...(templates.length > 1 ? [`From ${markdownCode(template)}:`] : []),
    tableOf(variables),
  ]);
  if (undocumented.length > 0) {
    if (templates.length > 0) blocks.push('Read by the code, but undocumented:');
    blocks.push(tableOf(undocumented));
  }
  return markdownDocument(blocks.length > 0 ? blocks : ['No environment variables.']);
}

function tableOf(variables: readonly DocumentedVariable[]): string {
  return markdownTable(
    COLUMNS,
    variables.map((variable) => [
      markdownCode(variable.key),
      descriptionOf(variable),
      markdownCode(variable.type ?? ''),
      defaultOf(variable),
      variable.required ? 'yes' : markdownText(variable.requiredWhen.join(', or ')) || 'no',
      variable.sensitive ? 'yes' : 'no',
    ]),
  );
}

function descriptionOf({ description, deprecated }: DocumentedVariable): string {
  const note = deprecated === true ? '**Deprecated.**' : deprecated && `**Deprecated:** ${prose(deprecated)}`;
  return [prose(description), note].filter(Boolean).join(' ');
}

/** Comments often put names in backticks. Those become code; all else shows as it is written. */
function prose(text: string): string {
  return text
    .split(/(?<![^\s(])`([^`]{1,200})`(?![^\s).,;:])/)
    .map((part, place) => (place % 2 ? markdownCode(part) : keepingEdges(part)))
    .join('')
    .trim();
}

function keepingEdges(text: string): string {
  const edge = (character: string): string => (/\s/.test(character) ? ' ' : '');
  const inner = markdownText(text);
  return edge(text.charAt(0)) + inner + (inner && edge(text.slice(-1)));
}

function defaultOf(variable: DocumentedVariable): string {
  if (variable.default !== null) return markdownCode(variable.default);
  return variable.hasDefault ? '_not shown_' : '';
}
