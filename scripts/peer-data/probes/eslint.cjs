exports.modules = ['eslint', 'eslint/config', 'eslint/use-at-your-own-risk', 'eslint/universal'];

/** Runs a rule under each configuration system that the release has. */
exports.drive = ({ require, sample }) => {
  const { Linter } = require('eslint');
  let runs = 0;
  const rule = {
    meta: { fixable: 'code', schema: [] },
    create(context) {
      const sourceCode = context.sourceCode ?? context.getSourceCode();
      sample('eslint.Rule.RuleContext', context);
      sample('eslint.SourceCode', sourceCode);
      return {
        onCodePathStart: (path) => sample('eslint.Rule.CodePath', path),
        Program(node) {
          runs++;
          context.report({ node, message: 'probe', fix: (fixer) => sample('eslint.Rule.RuleFixer', fixer) });
        },
      };
    },
  };
  const major = parseInt(Linter.version);
  if (major < 10) {
    const linter = new Linter({ configType: 'eslintrc' });
    sample('eslint.Linter', linter);
    linter.defineRule('probe', rule);
    linter.verify('a;', { rules: { probe: 2 } });
  }
  // Flat configuration was opt-in before 9, so what only it provides is not promised by those releases.
  if (major >= 9) {
    const linter = new Linter();
    sample('eslint.Linter', linter);
    linter.verify('a;', [{ plugins: { p: { rules: { probe: rule } } }, rules: { 'p/probe': 2 } }]);
  }
  if (runs === 0) throw new Error('the rule did not run');
};
