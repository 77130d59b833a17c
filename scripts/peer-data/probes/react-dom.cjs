exports.modules = ['react-dom', 'react-dom/client', 'react-dom/server', 'react-dom/static', 'react-dom/test-utils'];
// A bundler gives these in place of the build for Node.js.
exports.variants = {
  'react-dom/server': ['react-dom/server.browser'],
  'react-dom/static': ['react-dom/static.browser'],
};
