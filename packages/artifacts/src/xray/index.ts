export { XraySections, type ImageResult, type XrayResults } from './campaign.ts';
export { cavityCells, CLIPPED_NOTE } from './cells.ts';
export { Galaxy, Population, type Gas, type MockCavity } from './galaxy.ts';
export * from './results.ts';
export { CavityModel, FindSettings, GalaxySettings, Position } from './settings.ts';
export { parseDeclination, parseRightAscension, parseSky, type Point, type Sky, type Wcs } from './sky.ts';
export { Cavities, CavitiesByScale, type CavityRow, type ScaleRow } from './tables.ts';
