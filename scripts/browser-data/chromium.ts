import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { extract } from 'tar';

/** The npm packages that hold a headless Chromium for Linux on x64. */
const PACKAGES: Readonly<Record<number, string>> = { 80: 'chrome-aws-lambda@2.1.1', 90: 'chrome-aws-lambda@8.0.2' };

const FLAGS = `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --disable-dev-shm-usage --no-zygote --enable-logging=stderr`.split(/\s+/);
const TIME_LIMIT = 120_000;

/** The value, as JSON gives it, of an expression on a local page in that major release of Chromium. */
export async function evaluateIn(major: number, expression: string): Promise<unknown> {
  const binary = binaryFor(major);
  const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-chromium-'));
  const page = join(folder, 'page.html');
  writeFileSync(
    page,
    `<!doctype html><body><script>console.log('<<' + btoa(JSON.stringify(${expression})) + '>>')</script>`,
  );
  const flags = [...FLAGS, `--user-data-dir=${folder}/profile`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const child = spawn(binary, [...flags, pathToFileURL(page).href], {
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: TIME_LIMIT,
  });
  const closed = new Promise((resolve) => child.on('close', resolve));
  let log = '';
  try {
    for await (const chunk of child.stderr) {
      log += String(chunk);
      const answer = /<<([\w+/=]+)>>/.exec(log)?.[1];
      if (answer) return JSON.parse(atob(answer));
    }
    throw new Error(`Chromium ${major} gave no answer:\n${log}`);
  } finally {
    child.kill();
    await closed;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Fetches the release on first use. */
function binaryFor(major: number): string {
  const cache = join(process.env['XDG_CACHE_HOME'] ?? join(homedir(), '.cache'), 'sdkcheck', 'chromium');
  const home = join(cache, String(major));
  if (!existsSync(home)) {
    mkdirSync(cache, { recursive: true });
    const scratch = mkdtempSync(`${home}-`);
    const spec = PACKAGES[major] ?? `@sparticuz/chromium@${major}`;
    const tarball = execFileSync('npm', ['pack', '--silent', spec], { cwd: scratch, encoding: 'utf8' }).trim();
    extract({ file: join(scratch, tarball), cwd: scratch, sync: true });
    const bin = join(scratch, 'package', 'bin');
    const unpacked = (name: string): Buffer => brotliDecompressSync(readFileSync(join(bin, `${name}.br`)));
    writeFileSync(join(bin, 'chromium'), unpacked('chromium'), { mode: 0o755 });
    writeFileSync(join(bin, 'swiftshader.tar'), unpacked('swiftshader.tar'));
    extract({ file: join(bin, 'swiftshader.tar'), cwd: bin, sync: true });
    renameSync(bin, home);
    rmSync(scratch, { recursive: true });
  }
  return join(home, 'chromium');
}
