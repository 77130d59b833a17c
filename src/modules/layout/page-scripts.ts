import type { PackageRoot } from '../../project/package-root.ts';
import { foldersOf, parentOf, relativePath, resolvePath } from '../../text/paths.ts';

/** The package's own files that the `<script>` elements of its HTML pages load, as in a Vite application. */
export function pageScriptsOf({ directory, shipped, disk }: PackageRoot): Set<string> {
  const scripts = new Set<string>();
  for (const page of shipped.files) {
    // Generated documentation has thousands of pages, and they lie deeper.
    if (!page.endsWith('.html') || foldersOf(relativePath(directory, page)).length > 2) continue;
    for (const [, url = ''] of (disk.read(page) ?? '').matchAll(/<script\b[^>]*?\ssrc=["']([^"':?#]+)/gi))
      scripts.add(resolvePath(parentOf(page), `./${url}`));
  }
  return scripts;
}
