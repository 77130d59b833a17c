exports.modules = ['react', 'react/jsx-runtime', 'react/jsx-dev-runtime', 'react/compiler-runtime'];
