// An oxlint plugin that holds imports to the order of folders. Plain JavaScript, as the linter runs before the build.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The position in `folders` of the one that holds a file, or -1. */
function rankOf(file, folders) {
  const path = relative(ROOT, file).replaceAll(sep, '/');
  return folders.findIndex((folder) => path === folder || path.startsWith(`${folder}/`));
}

const folderOrder = {
  meta: { schema: [{ type: 'array', items: { type: 'string' } }] },
  create(context) {
    const [folders] = context.options;
    const own = rankOf(context.filename, folders);
    if (own < 0) {
      const message = 'Give the folder of this file a place in the order of folders, in .oxlintrc.json.';
      return { Program: (node) => context.report({ node, message }) };
    }
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const other = rankOf(resolve(dirname(context.filename), source.value), folders);
      if (other > own)
        context.report({
          node: source,
          message: `${folders[own]} must not import ${folders[other]}, which comes after it.`,
        });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default { meta: { name: 'layers' }, rules: { 'folder-order': folderOrder } };
