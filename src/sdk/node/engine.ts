import { makeVersion, type Version } from '../../versions/index.ts';

/** Where the V8 version or the ABI number changed: the release, `process.versions.v8` and `process.versions.modules`. */
const CHANGES = `
  0.10:3.14:11 0.12:3.28:14 4.0:4.5:46 5.0:4.6:47 6.0:5.0:48 6.5:5.1:48 7.0:5.4:51 7.6:5.5:51 8.0:5.8:57 8.3:6.0:57
  8.7:6.1:57 8.10:6.2:57 9.0:6.2:59 10.0:6.6:64 10.4:6.7:64 10.9:6.8:64 11.0:7.0:67 12.0:7.4:72 12.5:7.5:72 12.9:7.6:72
  12.11:7.7:72 12.16:7.8:72 13.0:7.8:79 13.2:7.9:79 14.0:8.1:83 14.5:8.3:83 14.6:8.4:83 15.0:8.6:88 16.0:9.0:93
  16.4:9.1:93 16.6:9.2:93 16.9:9.3:93 16.11:9.4:93 17.0:9.5:102 17.2:9.6:102 18.0:10.1:108 18.3:10.2:108 19.0:10.7:111
  19.2:10.8:111 20.0:11.3:115 21.0:11.8:120 22.0:12.4:127 23.0:12.9:131 24.0:13.6:137 25.0:14.1:141 26.0:14.6:147`
  .trim()
  .split(/\s+/)
  .map((row) => {
    const [release = '', v8 = '', modules = ''] = row.split(':');
    const [major = 0, minor] = release.split('.').map(Number);
    return { from: makeVersion(major, minor), v8: `${v8}.0.0`, modules };
  });

export function engineOf(release: Version): { v8: string; modules: string } {
  return CHANGES.findLast(({ from }) => from <= release) ?? { v8: '0.0.0.0', modules: '0' };
}
