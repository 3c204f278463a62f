export { parseSettings } from './parse.ts';
export { readSettingsFile, readYaml } from './yaml.ts';
