// Runs sdkcheck and its peers in turn as whole processes. Arguments: the starts of the names of inputs, or `growth`.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { checkedScripts, generate, INPUTS, type Size } from './inputs.ts';
import { median, secondsOf, usageOf, type Command } from './measure.ts';
import { commandsFor, sdkcheckCommand } from './tools.ts';

const RUNS = Number(process.env.RUNS ?? 5);
const asked = process.argv.slice(2);
const isAsked = (name: string): boolean => asked.length === 0 || asked.some((start) => name.startsWith(start));
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

interface Figures {
  seconds: number;
  memory: number;
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.versions.node}, load ${loadavg()[0]?.toFixed(1)}`,
);
console.log(`Median of ${RUNS} runs, peak memory, and each other tool's time as a multiple of sdkcheck's two.\n`);
let hasHeading = false;
for (const [name, make] of Object.entries(INPUTS).filter(([each]) => isAsked(each))) {
  const folder = await make();
  const files = await checkedScripts(folder);
  const commands = commandsFor(folder, files);
  if (!hasHeading) heading('Input', 'JS files', ...Object.keys(commands));
  hasHeading = true;
  const figures = await inTurn(Object.values(commands));
  const [own, others] = [figures.slice(0, 2), figures.slice(2)];
  const multiples = ({ seconds }: Figures): string[] => own.map((each) => `${(seconds / each.seconds).toFixed(1)}×`);
  row(
    name,
    String(files.length),
    ...own.map(format),
    ...others.map((each) => `${format(each)}, ${multiples(each).join(' and ')}`),
  );
}

if (isAsked('growth')) {
  const sizes: [string, Size][] = [
    ['files', { packages: 1, files: 200, functions: 20 }],
    ['functions', { packages: 1, files: 1, functions: 2000 }],
    ['packages', { packages: 100, files: 5, functions: 20 }],
  ];
  console.log();
  heading('Ten times the', 'From', 'Before', 'After', 'Time', 'Memory');
  for (const [name, size] of sizes) {
    const count = size[name as keyof Size];
    const commands = [size, { ...size, [name]: count * 10 }].map((each) => sdkcheckCommand(generate(each)));
    const [small, large] = (await inTurn(commands)) as [Figures, Figures];
    const growth = [large.seconds / small.seconds, large.memory / small.memory].map((ratio) => `${ratio.toFixed(1)}×`);
    row(name === 'functions' ? 'functions in one file' : name, String(count), format(small), format(large), ...growth);
  }
}

/** Taking turns spreads whatever else the machine does over all of them. The run for memory also warms the file system. */
async function inTurn(commands: readonly Command[]): Promise<Figures[]> {
  const measured = [];
  for (const command of commands)
    measured.push({ command, memory: (await usageOf(command)).memory, times: [] as number[] });
  for (let run = 0; run < RUNS; run++) for (const { command, times } of measured) times.push(await secondsOf(command));
  return measured.map(({ memory, times }) => ({ memory, seconds: median(times) }));
}

function heading(...cells: string[]): void {
  row(...cells);
  row(...cells.map(() => '---'));
}

function format({ seconds, memory }: Figures): string {
  return `${seconds.toFixed(2)} s, ${memory.toFixed(0)} MiB`;
}
