import { formatFault, InputError, type Fault } from '../text/input-error.ts';
import { normalizePath } from '../text/paths.ts';
import { compare, type Actual, type Mismatch } from './compare.ts';
import { MarkerError, parseFixture, type Fixture } from './fixture.ts';
import type { Finding, Findings, FrontEnd, TestProject } from './front-ends/front-end.ts';
import { withProject } from './lay-out.ts';
import { describeFailure } from './report.ts';
import { sourcesOf, type Sources } from './sources.ts';
import { updateMarkers } from './update.ts';

/** Runs the text of one expectation file. Expectations of a front end that does not run are left alone. */
export async function runFixture(text: string, options: FixtureOptions): Promise<Outcome> {
  const names = [...options.frontEnds, ...(options.whenExpected ?? [])].map(({ name }) => name);
  try {
    const fixture = parseFixture(text, options.name, names);
    const runs = await runFrontEnds(fixture, options);
    const { faults, mismatches } = judge(fixture, runs);
    if (faults.length + mismatches.length === 0) return { passed: true, report: '' };

    // Of several front ends with one name, the first says what the markers should be.
    const leading = runs.filter((run) => runs.find(({ name }) => name === run.name) === run);
    const update = updateMarkers(fixture, judge(fixture, leading).mismatches);
    // Markers are not written from a check that did not finish, as they would drop what it did not reach.
    const settled = passes(update.text, options.name, names, runs);
    const report = describeFailure(fixture.name, faults, mismatches, settled || !faults.length ? update.excerpts : []);
    return { passed: false, report, corrected: settled ? update.text : undefined };
  } catch (error) {
    if (error instanceof MarkerError) return { passed: false, report: error.message };
    throw error;
  }
}

export interface FixtureOptions {
  /** The path of the fixture, as reports show it. */
  name: string;
  /** Where a fixture with no directive stands. */
  directory: string;
  frontEnds: readonly FrontEnd[];
  /** Front ends that run only if the fixture has an expectation for them. */
  whenExpected?: readonly FrontEnd[];
  /** More files, by path relative to the fixture. */
  files?: Readonly<Record<string, string>>;
  sdk?: TestProject['sdk'];
}

export interface Outcome {
  passed: boolean;
  /** Empty when it passed. */
  report: string;
  /** The text with markers that pass, when it failed and markers alone can mend that. */
  corrected?: string;
}

interface Run extends Findings {
  name: string;
  root: string;
}

async function runFrontEnds(fixture: Fixture, options: FixtureOptions): Promise<Run[]> {
  const { frontEnds, whenExpected = [], directory, sdk } = options;
  const expected = whenExpected.filter(({ name }) => fixture.expectations.some(({ frontEnd }) => frontEnd === name));
  const runAll = async (project: TestProject): Promise<Run[]> => {
    const runs: Run[] = [];
    for (const frontEnd of [...frontEnds, ...expected]) {
      runs.push({ ...(await findingsOf(frontEnd, { ...project, sdk })), name: frontEnd.name, root: project.root });
    }
    return runs;
  };
  const sources = sourcesOf(fixture);
  const files = new Map([
    ...sources.files,
    ...Object.entries(options.files ?? {}).filter(([path]) => !sources.files.has(path)),
  ]);
  return sources.inPlace
    ? runAll({ root: normalizePath(directory), files, inPlace: true })
    : withProject(files, runAll);
}

async function findingsOf(frontEnd: FrontEnd, project: TestProject): Promise<Findings> {
  try {
    return await frontEnd.run(project);
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: [], faults: [error.fault] };
    throw error;
  }
}

function passes(text: string, name: string, frontEnds: readonly string[], runs: readonly Run[]): boolean {
  try {
    const { faults, mismatches } = judge(parseFixture(text, name, frontEnds), runs);
    return faults.length + mismatches.length === 0;
  } catch (error) {
    if (error instanceof MarkerError) return false;
    throw error;
  }
}

function judge(fixture: Fixture, runs: readonly Run[]): { faults: Fault[]; mismatches: Mismatch[] } {
  const sources = sourcesOf(fixture);
  const faults = runs.flatMap((run) => run.faults.flatMap((fault) => placeFault(fault, run, fixture, sources)));
  const mismatches = runs.flatMap((run) => {
    const actuals: Actual[] = [];
    for (const finding of run.diagnostics) {
      const { code, file, line, column, message } = finding;
      const actual = actualOf(finding, run, fixture, sources);
      if (actual) actuals.push(actual);
      // A fixture need not declare a floor, and has nowhere to expect a complaint that it does not.
      else if (!(sources.madeManifest && code === 'sdk_constraint')) {
        const stray = formatFault({ file, line, column, message });
        faults.push({
          file: fixture.name,
          message: `unexpected, outside the fixture: [${run.name}] ${code}: ${stray}`,
        });
      }
    }
    return compare(
      fixture.expectations.filter(({ frontEnd }) => frontEnd === run.name),
      actuals,
    );
  });
  return { faults, mismatches };
}

function actualOf(finding: Finding, { name, root }: Run, { rows }: Fixture, sources: Sources): Actual | undefined {
  const place = sources.placeOf(finding);
  // A marker is one line, and must not depend on the folder that the fixture was laid out in.
  const flatten = (message: string): string =>
    message
      .replaceAll(`${root}/`, '')
      .replace(/\s*[\r\n]\s*/g, ' ')
      .trim();
  const related = (finding.related ?? []).flatMap((location) => {
    const at = sources.placeOf(location);
    if (!at) return [];
    return [{ place: at, message: flatten(location.message), optional: rows[at.line - 1]?.marker.kind === 'engines' }];
  });
  return place && { frontEnd: name, code: finding.code, message: flatten(finding.message), place, related };
}

/** The fault at its line in the fixture, or nothing when it is a syntax error that is expected of the compiler. */
function placeFault(fault: Fault, run: Run, fixture: Fixture, sources: Sources): Fault[] {
  const { file = '', line = 0, column = 1 } = fault;
  const place = line ? sources.placeOf({ file, line, column, endLine: line, endColumn: column }) : undefined;
  const prefix = `[${run.name}] could not check`;
  if (!place) return [{ file: fixture.name, message: `${prefix}: ${formatFault(fault)}` }];
  const expected = fixture.expectations.some((other) => other.frontEnd === 'tsc' && other.place.line === place.line);
  if (expected && run.name !== 'tsc') return [];
  return [{ file: fixture.name, line: place.line, column: place.column, message: `${prefix}: ${fault.message}` }];
}
