import { posix } from 'node:path';
import { explainCode } from '../../catalogue/documentation.ts';
import { messages } from '../../catalogue/index.ts';
import type { Diagnostic, Fix, Location } from '../../findings/result.ts';
import type { Fault } from '../../text/input-error.ts';
import { fingerprintsOf } from '../fingerprints.ts';
import { fullMessage } from '../full-message.ts';
import { printableJson } from '../printable.ts';
import type { Presentation, Report } from '../report.ts';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** A SARIF 2.1.0 log of one run. */
export function render({ result }: Report, { folder, version }: Presentation): string {
  const { diagnostics, faults, notes, packages, sources } = result;
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const unchecked = packages
    .flatMap(({ sdks }) => sdks)
    .flatMap(({ title, unchecked: why }) => (why === undefined ? [] : `${title} was not checked: ${why}`));
  const fingerprints = fingerprintsOf(diagnostics, sources);
  const run = {
    tool: { driver: { name: 'sdkcheck', version, rules: codes.map(rule) } },
    columnKind: 'utf16CodeUnits',
    invocations: [
      {
        executionSuccessful: faults.length === 0,
        toolExecutionNotifications: [
          ...faults.map((fault) => notification(fault, folder)),
          ...[...new Set([...notes, ...unchecked])].map((note) => ({ level: 'note', message: message(note) })),
        ],
      },
    ],
    results: diagnostics.map((diagnostic, i) => ({
      ...finding(diagnostic, codes.indexOf(diagnostic.code), folder),
      partialFingerprints: fingerprints[i],
    })),
  };
  return printableJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
}

/** Code scanning requires both descriptions and the help, also of a user's own rule, which the catalogue lacks. */
function rule(code: string): object {
  const entry = Object.values(messages).find((each) => each.code === code);
  const explanation = explainCode(code);
  if (!entry || explanation === undefined) {
    const description = { text: 'A custom rule, named in the sdkcheck configuration of this project.' };
    return { id: code, shortDescription: { text: code }, fullDescription: description, help: description };
  }
  // The paragraph after the code and the first title.
  const summary = explanation.split('\n\n')[2]?.replaceAll('\n', ' ') ?? entry.title;
  return {
    id: code,
    shortDescription: { text: entry.title },
    fullDescription: message(summary),
    help: { text: `Run: sdkcheck explain ${code}`, markdown: `~~~text\n${explanation.trimEnd()}\n~~~` },
    defaultConfiguration: { level: LEVELS[entry.severity] },
  };
}

function finding(diagnostic: Diagnostic, ruleIndex: number, folder: string): object {
  const { code, severity, sdk, feature, available, generated, impact, trace, related, fixes } = diagnostic;
  const located = (location: Location): object => ({
    physicalLocation: { artifactLocation: artifact(location.file, folder), region: region(location) },
  });
  const steps = trace?.map((step) => ({ location: { ...located(step), message: message(step.message) } }));
  return {
    ruleId: code,
    ruleIndex,
    level: LEVELS[severity],
    message: message(fullMessage(diagnostic)),
    locations: [located(diagnostic)],
    // One step would only repeat the location.
    codeFlows: steps && steps.length > 1 ? [{ threadFlows: [{ locations: steps }] }] : undefined,
    relatedLocations: related?.map((other, id) => ({ id, ...located(other), message: message(other.message) })),
    fixes: fixes?.filter(({ edits }) => edits.length > 0).map((each) => fix(each, folder)),
    properties: { sdk, feature, available, impact, generated },
  };
}

function fix({ title, edits }: Fix, folder: string): object {
  return {
    description: message(title),
    artifactChanges: [...new Set(edits.map(({ file }) => file))].map((file) => ({
      artifactLocation: artifact(file, folder),
      replacements: edits
        .filter((edit) => edit.file === file)
        .map((edit) => ({ deletedRegion: region(edit), insertedContent: { text: edit.newText } })),
    })),
  };
}

function notification({ message: text, file, line, column }: Fault, folder: string): object {
  const place = line === undefined ? undefined : { startLine: line, startColumn: column };
  const locations = file
    ? [{ physicalLocation: { artifactLocation: artifact(file, folder), region: place } }]
    : undefined;
  return { level: 'error', message: message(text), locations };
}

function artifact(file: string, folder: string): { uri: string } {
  return { uri: posix.join(folder, file).split('/').map(encodeURIComponent).join('/') };
}

function region({ line, column, endLine, endColumn }: Location): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** In a message, `[text](target)` would be a link and `{0}` a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/\](?=\()/g, '\\]').replace(/\{\d+\}/g, '{$&}') };
}
