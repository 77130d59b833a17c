exports.modules = ['graphql'];
