// In a file of its own, as old releases cannot parse it.
module.exports = function (specifier) {
  return import(specifier);
};
