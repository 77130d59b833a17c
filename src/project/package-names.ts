export function isPackageName(name: string): boolean {
  return /^(?:@\w[\w.-]*\/)?\w[\w.-]*$/.test(name);
}

/** `@scope/name` as `scope__name`, the spelling of both `@types` and changelog files. */
export function flatName(name: string): string {
  return name.replace(/^@(.+)\//, '$1__');
}

export function typingsPackage(name: string): string {
  return `@types/${flatName(name)}`;
}
