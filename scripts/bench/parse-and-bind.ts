// The limit for any tool on this compiler: it parses and binds the files, and nothing looks at them.
import { API } from 'typescript/sync';

const api = new API({ cwd: process.cwd() });
api
  .createProgram(process.argv.slice(2), { allowJs: true, noLib: true, noResolve: true, types: [] })
  .getBindDiagnostics();
api.close();
