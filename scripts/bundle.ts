// Makes dist/bundle, which is what ships. Loading hundreds of small modules takes longer than checking a small package,
// and a dependency would be hoisted into the user's node_modules, where it can change how their project builds.
import { buildCheckScript, writeBuildId } from './bundle/check-script.ts';
import { buildOwnCode } from './bundle/own-code.ts';
import { buildPublicTypes } from './bundle/public-types.ts';
import { buildVendor } from './bundle/vendor.ts';

const imports = await buildOwnCode();
await buildCheckScript(imports);
await buildVendor(imports);
writeBuildId();
buildPublicTypes();
