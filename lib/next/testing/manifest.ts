/** Stands in for the manifest that a build generates. A test fills it in. */
export default { secret: 'a secret' };
