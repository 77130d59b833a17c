const SUBPATHS = 'animate attachments compiler easing events legacy motion reactivity server store transition';

exports.modules = ['svelte', ...SUBPATHS.split(' ').map((subpath) => `svelte/${subpath}`)];
